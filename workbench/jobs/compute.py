"""`compute`: a baseline table from PySCF."""

import re
from collections.abc import Iterator, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from workbench.core.molecule import Atom, Molecule
from workbench.core.moments import MOMENTS_SUFFIX
from workbench.core.notes import Note
from workbench.errors import InputError
from workbench.parallel import Progress, as_they_finish
from workbench.readers.text.formulas import parse_atom, parse_molecule
from workbench.records.compute import ComputedRow, ComputeRecord

Line = dict[str, str]  # of the table, by column


def _species(name: str) -> Molecule | Atom:
    species = parse_atom(name) if re.fullmatch(r"[A-Z][a-z]?[-+]?", name) else parse_molecule(name)
    if not (species.takes_a_baseline if isinstance(species, Molecule) else species.is_treated):
        raise InputError(f"compute takes atoms with 2 to 7 valence electrons and their hydrides, not {name}.")
    return species


def _is_polyatomic(species: Molecule | Atom) -> bool:
    return isinstance(species, Molecule) and not species.diatomic


def _row(name: str, lines: list[Line], resumed: bool) -> ComputedRow:
    own = [line for line in lines if line["molecule"] == name]
    states = {(line["state"], line["root"]) for line in own}
    return ComputedRow(molecule=name, states=len(states), points=len(own), resumed=resumed)


def _doubtful_points(lines: list[Line]) -> list[Note]:
    found = []
    for line in lines:
        if line["note"]:
            where = f" at {float(line['r']):g} angstrom" if line["r"] else ""
            text = f"{line['molecule']} {line['state']} root {line['root']}{where}: {line['note']}."
            found.append(Note("doubtful-point", text))
    return found


def _terms_below_the_ground(lines: list[Line]) -> list[Note]:
    found = []
    ground: dict[str, float] = {}
    for line in lines:
        if not line["r"]:  # a lone atom, whose ground term comes first
            energy = float(line["energy (hartree)"])
            if energy < ground.setdefault(line["molecule"], energy):
                text = (
                    f"{line['molecule']} {line['state']} lies below the ground term, so perturbation theory has "
                    f"failed for it. No fit uses that term."
                )
                found.append(Note("term-below-ground", text))
    return found


def _failed(reasons: Mapping[str, str]) -> Iterator[Note]:
    outcome = "The table lacks it, and any molecule that needs it. The same command tries it again."
    for name, reason in reasons.items():
        yield Note("failed", f"{name} could not be computed ({reason}). {outcome}")


def compute_record(
    names: Sequence[str], out: Path, method: str | None, basis: str | None, jobs: int | None, progress: Progress
) -> ComputeRecord:
    """Add to the table `out` those of the molecules and atoms with these `names` that it lacks.

    `progress` is told how much is done in estimated seconds, as the pieces of work differ much in size.
    """
    if not names:
        raise InputError("compute needs a molecule, as in: workbench compute CH --out ch.csv")
    if not (find_spec("pyscf") and find_spec("basis_set_exchange")):
        raise InputError('compute needs PySCF. In the workbench\'s folder, run: pip install ".[compute]"')
    from workbench.ab_initio import methods, pieces
    from workbench.ab_initio.growing_table import GrowingTable
    from workbench.ab_initio.molecules import H2

    wanted = list(dict.fromkeys(H2 if name == str(H2) else _species(name) for name in names))
    method = method or ("ccsd-t" if H2 in wanted or any(map(_is_polyatomic, wanted)) else "nevpt2")
    chosen = methods.choose(method, basis)
    for species in wanted:
        if chosen.gives_curves and _is_polyatomic(species):
            raise InputError(
                f"{method} gives the curves of diatomics. For {species}, use --method ccsd-t or ccsd-t-cbs."
            )
        chosen.check(species)
    table = GrowingTable(out, chosen, wanted)
    costs, done = {piece.key: round(piece.cost) for piece in table.to_do()}, 0
    while ready := table.ready():
        for outcome in as_they_finish(pieces.attempt, ready, jobs):
            table.take(outcome)
            done += costs[outcome.key]
            if progress:
                progress(done, sum(costs.values()))

    concerned = {methods.name_of(each) for species in wanted for each in chosen.needs(species)}
    lines = [line for line in table.lines if line["molecule"] in concerned]
    failed, doubts = list(_failed(table.failures)), _doubtful_points(lines)
    marked = Note("doubtful-points", "The table marks each doubtful point, and a fit widens its errors there.")
    notes = [marked] if doubts else []
    return ComputeRecord(
        warnings=failed + doubts + _terms_below_the_ground(lines) + notes,
        notes=notes,
        file=str(out),
        moments_file=str(out.with_suffix(MOMENTS_SUFFIX)) if chosen.gives_moments else None,
        method=chosen.title,
        basis=chosen.basis,
        molecules=[_row(name, lines, name in table.at_first) for name in map(str, wanted)],
    )
