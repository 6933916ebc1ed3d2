"""What each band of a line list looks like: its origin, its head, its shading and its strongest lines."""

import numpy as np

from workbench.records.lines import BandSummary, ConstantsRow, LevelRow, LineRow

STRONGEST = 3
LEAST_BRANCH = 0.05  # of the strongest branch: a weaker one makes no head that could be seen
Vibronic = tuple[str, int, int]  # a state, its root and v


def _vibronic(row: LevelRow | ConstantsRow) -> Vibronic:
    return row.state, row.root, row.v


def _head(lines: list[LineRow], levels: list[LevelRow]) -> tuple[float | None, str]:
    """Where the strongest P or R branch that turns back does so, and the side to which it then fades."""
    branches: dict[object, list[LineRow]] = {}
    for line in lines:
        top, bottom = levels[line.upper], levels[line.lower]
        branches.setdefault((line.branch, top.N - top.J, bottom.N - bottom.J, bottom.e_or_f), []).append(line)
    strengths = {key: sum(line.intensity for line in own) for key, own in branches.items()}
    for key in sorted(strengths, key=strengths.__getitem__, reverse=True):
        own = sorted(branches[key], key=lambda line: levels[line.lower].J)
        wavenumbers, is_r = np.array([line.wavenumber_cm for line in own]), own[0].branch == "R"
        turn = int(wavenumbers.argmax() if is_r else wavenumbers.argmin())
        if (
            own[0].branch != "Q"
            and 0 < turn < len(own) - 1
            and strengths[key] >= LEAST_BRANCH * max(strengths.values())
        ):
            return float(wavenumbers[turn]), "red" if is_r else "violet"
    return None, ""


def summaries(levels: list[LevelRow], lines: list[LineRow], constants: list[ConstantsRow]) -> list[BandSummary]:
    """One for each band that has any of the `lines`, the strongest first."""
    keys, bands = [_vibronic(row) for row in levels], dict[tuple[Vibronic, Vibronic], list[int]]()
    for index, line in enumerate(lines):
        bands.setdefault((keys[line.upper], keys[line.lower]), []).append(index)
    # A state that has no constants counts from its lowest level.
    origins = {_vibronic(row): row.energy_cm for row in sorted(levels, key=lambda row: -row.energy_cm)}
    origins |= {_vibronic(row): row.T_cm + row.B_cm * row.Lambda**2 for row in constants}
    totals = {key: sum(lines[index].intensity for index in own) for key, own in bands.items()}
    found, largest = [], max(totals.values(), default=1.0)
    for (upper, lower), own in sorted(bands.items(), key=lambda item: -totals[item[0]]):
        strongest = sorted(own, key=lambda index: (-lines[index].intensity, -lines[index].A_s))[:STRONGEST]
        first = lines[strongest[0]]
        head, shading = _head([lines[index] for index in own], levels) if upper != lower else (None, "")
        found.append(
            BandSummary(
                upper=upper[0],
                upper_root=upper[1],
                upper_letter=levels[first.upper].letter,
                lower=lower[0],
                lower_root=lower[1],
                lower_letter=levels[first.lower].letter,
                v_upper=upper[2],
                v_lower=lower[2],
                origin_cm=origins[upper] - origins[lower],
                error_cm=first.error_cm,
                head_cm=head,
                shading=shading,
                intensity=totals[upper, lower] / largest,
                strongest=strongest,
            )
        )
    return found
