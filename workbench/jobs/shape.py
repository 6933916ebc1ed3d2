"""The equilibrium shape of one state at the fitted integrals, with its errors, its barrier and its rivals."""

from collections import Counter
from itertools import combinations

import numpy as np

from workbench.core import bending, four_ligands
from workbench.core.arrays import Array
from workbench.core.bending import Surface
from workbench.core.geometry import angle_between
from workbench.core.hybrids import s_fraction
from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Molecule
from workbench.errors import InputError, listed, nearest
from workbench.inputs.text.labels import parse_label
from workbench.jobs import advice, diagnostics
from workbench.jobs.fit import Record, angle_row, header, with_errors
from workbench.jobs.fitter.solve import Solution
from workbench.jobs.spectra import Calculated, Spectrum, spectra
from workbench.problem.problem import Problem

TIE = 1e-6  # eV: shapes closer than this have the same energy
Point = tuple[Surface, Array]


def _pick(spectrum: Spectrum, text: str | None) -> Calculated:
    if text is None:
        return spectrum.ground
    label = parse_label(text)
    for state in spectrum.states:
        if (state.label, state.level.state.root) == (label.symbol, label.root or 1):
            return state
    remedy = nearest(text, (state.label for state in spectrum.states))
    raise InputError(f"{spectrum.ground.species.name} has no state {text} in this model. {remedy}")


def _angles(molecule: Molecule, u: Array) -> dict[tuple[str, float], list[tuple[int, int]]]:
    """The pairs of ligands, sorted by the name and the size of their angle."""
    found: dict[tuple[str, float], list[tuple[int, int]]] = {}
    for i, j in combinations(range(len(u)), 2):
        name, angle = f"{molecule.ligands[i]}-{molecule.atom.element}-{molecule.ligands[j]}", angle_between(u[i], u[j])
        key = next((key for key in found if key[0] == name and abs(key[1] - angle) < 0.1), (name, angle))
        found.setdefault(key, []).append((i, j))
    return found


def _name(u: Array) -> str:
    if len(u) == 4:
        return four_ligands.shape_name(u)
    flat = np.linalg.norm(u.sum(axis=0)) < 1e-4
    return ("linear" if flat else "bent") if len(u) == 2 else "planar" if flat else "pyramidal"


def _s_character(molecule: Molecule, u: Array) -> list[Record]:
    """Of orthogonal hybrids along the bonds, where there are such."""
    angles, shares = _angles(molecule, u), {}
    if len(angles) > len({name for name, _ in angles}) or min(angle for _, angle in angles) < 90 - 1e-6:
        return []
    for (_, angle), ((i, j), *_) in angles.items():
        if molecule.ligands[i] == molecule.ligands[j]:
            shares[molecule.ligands[i]] = s_fraction(max(90.0, angle))
    counts = Counter(molecule.ligands)
    left = max(0.0, 1 - sum(counts[kind] * share for kind, share in shares.items()))
    rows = [{"towards": kind, "s": shares.get(kind, left)} for kind in counts]
    return rows + ([{"towards": "lone", "s": left}] if len(u) < 4 else [])


def _curve(
    name: str, between: str, surface: Surface, q: Array, state: Calculated, values: Array, zero: float
) -> Record:
    """The energy along the last coordinate, and under `orbitals` each root: Walsh's diagram."""
    points = [np.array([*q[:-1], angle]) for angle in np.linspace(*surface.bounds[-1], 46)]
    curve: Record = {"name": name, "between": between, "angles": [float(point[-1]) for point in points]}
    curve["energies"] = [surface.energy(point) - zero for point in points]
    levels = [state.species.system.orbital_levels(surface.directions(point), values) for point in points]
    if levels[0]:
        roots = np.array([each[0] for each in levels if each])
        curve |= {"roots": roots.T.tolist(), "occupations": levels[0][1].tolist()}
    return curve


def _near_ionic(state: Calculated, values: Array) -> list[Record]:
    """β and γ, where their expansion holds: eight electrons, and ligand levels well above the atom's."""
    system, ligands = state.species.system, state.level.molecule.ligands
    if not (found := system.near_ionic(values)):
        return []
    beta, gamma = found
    pairs = {f"{ligands[i]}-{ligands[j]}": (i, j) for i, j in combinations(range(len(ligands)), 2)}
    return [{"ligands": name, "beta": float(beta[pair]), "gamma": float(gamma[pair])} for name, pair in pairs.items()]


def _search(
    state: Calculated, spectrum: Spectrum, values: Array, seed: int
) -> tuple[list[Point], dict[str, Point], dict[str, Point]]:
    """The minima, lowest first; the rival shapes; and the paths to draw."""
    system, level = state.species.system, state.level
    own = bending.surface(system, level.state, level.r, values)
    found, count = [(own, q) for q in bending.minima(own)], len(level.molecule.ligands)
    paths = {"bending": found[0]} if own.bounds else {}
    if count < 4:
        return found, {"linear" if count == 2 else "planar": (own, np.array([own.bounds[0][1]]))}, paths
    multiplicity = level.state.multiplicity
    if state is not next(s for s in spectrum.states if s.level.state.multiplicity == multiplicity):
        return found, {}, paths  # without symmetry, only the lowest state of a multiplicity can be followed
    found += four_ligands.distortions(system, multiplicity, level.r, values, seed)
    lowest = min(surface.energy(q) for surface, q in found)
    found.sort(key=lambda point: max(point[0].energy(point[1]) - lowest, TIE))  # of equals, the most symmetric
    towards = system.towards(multiplicity, level.r, values)
    if towards is None:
        path = own if own.bounds else four_ligands.hybrid_surface(system, multiplicity, level.r, values, (2, 2))
        tetrahedron = path, np.array([four_ligands.TETRAHEDRAL])
        return found, {"tetrahedron": tetrahedron}, paths or {"two unequal pairs of hybrids": tetrahedron}
    pairs = Surface(lambda q: towards(four_ligands.two_pairs(*q)), lambda q: four_ligands.two_pairs(*q), [])
    rivals = {name: (pairs, np.array(omegas)) for name, omegas in four_ligands.RIVALS.items()}
    ways = four_ligands.paths(towards)
    if not own.bounds and 90 < (best := bending.minima(pyramid := ways["through the pyramid"])[0])[0] < 179.5:
        rivals["best square pyramid"] = pyramid, best
    return found, rivals, paths or {name: (way, np.zeros(1)) for name, way in ways.items()}


def _other_minima(molecule: Molecule, minima: list[Point]) -> list[tuple[str, list[float], Point]]:
    """Each shape after the lowest, once, with its name and its angles."""
    found: list[tuple[str, list[float], Point]] = []
    for surface, q in minima:
        u = surface.directions(q)
        sizes = sorted(angle for _, angle in _angles(molecule, u))
        # A search that ends on the edge of its family has found no minimum, unless that edge is the flat molecule.
        inside = all(low < x and (x < high or len(u) < 4) for x, (low, high) in zip(q, surface.bounds, strict=True))
        seen = any(len(other) == len(sizes) and np.allclose(other, sizes, atol=1.5) for _, other, _ in found)
        if not found or (inside and not seen):
            found.append((_name(u), sizes, (surface, q)))
    return found[1:]


def _doubts(state: Calculated, shape: str, others: list[Record], on_edge: bool) -> list[str]:
    species, found = state.species, []
    others = [row for row in others if row["shape"] != shape or "angles" in row]
    if tied := [row["shape"] for row in others if row["above"] is not None and row["above"] < TIE]:
        found.append(f"Other shapes have the same energy ({listed(tied)}), so this model does not choose between them.")
    elif close := [
        row["shape"] for row in others if row["above"] is not None and row["above"] < 2 * (row["stderr"] or 0)
    ]:
        found.append(f"The shape is borderline: within its errors the fit also allows {listed(close, 'or')}.")
    if on_edge:
        found.append("The energy still falls at the narrowest angle that the model allows, so this is no true minimum.")
    named = {INTEGRALS[name].ligand for name in species.subject.integrals}
    if bare := [kind for kind in species.molecule.kinds if kind not in named]:
        found.append(f"The recipe names no integral for {listed(bare)}, so these ligands do not bond at all.")
    if flags := [flag for flag in state.flags if flag != "vertical"]:
        found.append(f"This state is flagged {listed(flags)}: do not rely on its shape.")
    return found


def shape_record(problem: Problem, solution: Solution, molecule: Molecule, label: str | None) -> Record:
    if molecule.diatomic:
        raise InputError(f"{molecule} has no bond angle. Name a molecule with two to four ligands.")
    every, covariance = spectra(problem, solution), solution.covariance
    warnings = advice.other_minima(problem, solution, every)[1] + diagnostics.warnings(problem, solution, every)
    state, span = _pick(every[molecule], label), problem.parameters.spans[molecule]
    values, by_x = (array[span] for array in problem.parameters(solution.x))
    minima, rivals, paths = _search(state, every[molecule], values, problem.study.recipe.fitting.seed)
    surface, q = minima[0]
    (energy, gradient), u = surface.level(q), surface.directions(q)

    def above(point: Point) -> tuple[float, Array]:
        there, slope = point[0].level(point[1])
        return there - energy, (slope - gradient) @ by_x

    # A symmetric shape has no gradient, yet it is undetermined if the cost of leaving it is.
    probes = [above((path, np.array([*at[:-1], np.mean(path.bounds[-1])])))[1] for path, at in paths.values()]
    stiffness = 10 * np.sum(probes, axis=0) if probes else 0 * solution.x
    angles = []
    for (name, _), pairs in _angles(molecule, u).items():
        angle, slope = bending.bond_angle(surface, q, pairs[0])
        angles.append(angle_row(covariance, name, angle, slope @ by_x, stiffness) | {"count": len(pairs)})
    if _name(u) == "tetrahedron" and molecule.layout == (4,) and angles[0]["angle"] is not None:
        angles[0] |= {"stderr": 0.0, "prediction_error": 0.0}  # it follows from the symmetry
    others = [
        {"shape": name, "angles": sizes, **with_errors(covariance, *above(point), "above stderr")}
        for name, sizes, point in _other_minima(molecule, minima)
    ]
    contenders = [
        {"shape": name, **with_errors(covariance, *above(point), "above stderr")} for name, point in rivals.items()
    ]
    known, shape = all(row["angle"] is not None for row in angles), _name(u)
    like = [name for name, _ in _angles(molecule, u) if name.split("-")[0] == name.split("-")[2]]
    on_edge = any(x == low == bending.NARROWEST for x, (low, _) in zip(q, surface.bounds, strict=True))
    between = like[0] if len(q) == 1 or not like else like[-1]
    return header(problem, _doubts(state, shape, contenders + others, on_edge) * known + warnings) | {
        "molecule": state.species.name,
        "state": state.label,
        "root": state.level.state.root,
        "model": str(state.species.system.model),
        "shape": shape if known else None,
        "angle": angles[0]["angle"] if len(angles) == 1 else None,
        "angles": angles,
        **with_errors(covariance, energy, gradient @ by_x, "energy"),
        "barrier": next((row for row in contenders if row["shape"] in ("linear", "planar", "square")), None),
        "hybrids": _s_character(molecule, u) if known else [],
        "rivals": contenders,
        "other_minima": others[:4] if known else [],
        "near_ionic": _near_ionic(state, values) if known else [],
        "curves": [_curve(name, between, *point, state, values, energy) for name, point in paths.items() if known],
    }
