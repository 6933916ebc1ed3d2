"""`shape`: the equilibrium shape of one state at the fitted integrals, with its errors, its barrier and its rivals."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.overview import analyse
from workbench.analysis.states.calculated import STIFFNESS_WEIGHT, Calculated
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.shape_search import TIE, Point, Search, other_minima, search
from workbench.analysis.value import Value
from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.core.shapes import bending
from workbench.core.valence.hybrids import s_fraction
from workbench.errors import InputError, listed, nearest
from workbench.problem.molecules.placement import Level
from workbench.problem.problem import Problem
from workbench.problem.quantities.parts import BondAngle
from workbench.readers.text.labels import parse_label
from workbench.records.shape import BendingCurve, Hybrid, KnownAngle, NearIonic, OtherShape, ShapeAngle, ShapeRecord
from workbench.reference.levels import known_angle
from workbench.reference.minima import TABLE, minimum

NO_MINIMUM = "The energy still falls at the narrowest angle that the model allows, so this state has no minimum."
FAR_OFF = 10.0  # degrees, between the model's angle and the computed one
CURVE_POINTS = 46
MOST_OTHER_MINIMA = 4
FLAT_SHAPES = ("linear", "planar", "square")


def _pick(spectrum: Spectrum, text: str | None) -> Calculated:
    if text is None:
        return spectrum.ground
    label = parse_label(text)
    for state in spectrum.states:
        if (state.label, state.level.state.root) == (label.symbol, label.root or 1):
            return state
    remedy = nearest(text, (state.label for state in spectrum.states))
    raise InputError(f"{spectrum.ground.species.name} has no state {text} in this model. {remedy}")


def _energy(fitted: Fitted, molecule: Molecule, point: Point) -> Value:
    energy, gradient = point.level()
    return Value(energy, gradient @ fitted.integrals_of(molecule)[1])


def _angles(fitted: Fitted, level: Level, found: Search) -> list[ShapeAngle]:
    molecule = level.molecule
    best, by_x = found.minima[0], fitted.integrals_of(molecule)[1]
    stiffness = np.zeros(by_x.shape[1])  # a symmetric shape has no gradient, so probe the cost of leaving it
    for path in found.paths.values():
        halfway = Point(path.surface, np.array([*path.q[:-1], np.mean(path.surface.bounds[-1])]))
        stiffness += STIFFNESS_WEIGHT * (_energy(fitted, molecule, halfway) - _energy(fitted, molecule, best)).gradient
    rows = []
    for (name, _), pairs in best.angles(molecule).items():
        angle, gradient = bending.bond_angle(best.surface, best.q, pairs[0])
        row = fitted.bond_angle(name, BondAngle(level, pairs[0]), Value(angle, gradient @ by_x), stiffness)
        if best.name == "tetrahedron" and molecule.layout == (4,) and row.angle is not None:
            row = replace(row, stderr=0.0, prediction_error=0.0)  # it follows from the symmetry
        rows.append(ShapeAngle(**vars(row), count=len(pairs)))
    return rows


def _hybrids(molecule: Molecule, point: Point) -> list[Hybrid]:
    """The s character of orthogonal hybrids along the bonds, where there are such."""
    angles, shares = point.angles(molecule), {}
    if len(angles) > len({name for name, _ in angles}) or min(angle for _, angle in angles) < 90 - 1e-6:
        return []
    for (_, angle), ((i, j), *_) in angles.items():
        if molecule.ligands[i] == molecule.ligands[j]:
            shares[molecule.ligands[i]] = s_fraction(max(90.0, angle))
    counts = Counter(molecule.ligands)
    left = max(0.0, 1 - sum(counts[kind] * share for kind, share in shares.items()))
    bonds = [Hybrid(kind, shares.get(kind, left)) for kind in counts]
    return bonds if len(molecule.ligands) == 4 else [*bonds, Hybrid("lone", left)]


def _curves(state: Calculated, values: Array, found: Search) -> Iterator[BendingCurve]:
    """The energy along each path, and Walsh's diagram where the model has orbitals."""
    best, system = found.minima[0], state.species.system
    like = [name for name, _ in best.angles(state.level.molecule) if name.split("-")[0] == name.split("-")[2]]
    for name, path in found.paths.items():
        angles = np.linspace(*path.surface.bounds[-1], CURVE_POINTS).tolist()
        points = [Point(path.surface, np.array([*path.q[:-1], angle])) for angle in angles]
        orbitals = [each for point in points if (each := system.orbital_levels(point.directions, values))]
        yield BendingCurve(
            name=name,
            between=like[0] if len(best.q) == 1 else like[-1],
            angles=angles,
            energies=(np.array([point.level()[0] for point in points]) - best.level()[0]).tolist(),
            roots=np.array([roots for roots, _ in orbitals]).T.tolist() if orbitals else None,
            occupations=orbitals[0][1].tolist() if orbitals else None,
            symmetries=system.orbital_symmetries(points[0].directions, values) or None,
        )


def _near_ionic(state: Calculated, values: Array) -> list[NearIonic]:
    ligands, found = state.level.molecule.ligands, state.species.system.near_ionic(values)
    if found is None:
        return []
    pairs = {f"{ligands[i]}-{ligands[j]}": (i, j) for i, j in combinations(range(len(ligands)), 2)}
    return [NearIonic(name, float(found[0][pair]), float(found[1][pair])) for name, pair in pairs.items()]


def _doubts(state: Calculated, values: Array, best: Point, others: list[OtherShape]) -> Iterator[Note]:
    rivals = [row for row in others if row.above is not None and (row.shape != best.name or row.angles)]
    if tied := [row.shape for row in rivals if (row.above or 0) < TIE]:
        text = f"Other shapes have the same energy ({listed(tied)}), so this model does not choose between them."
        yield Note("tied-shapes", text)
    elif close := [row.shape for row in rivals if (row.above or 0) < 2 * (row.stderr or 0)]:
        text = f"The shape is borderline: within its errors the fit also allows {listed(close, 'or')}."
        yield Note("borderline-shape", text)
    if state.species.system.ignores_filling(values):
        yield Note(
            "filling-ignored",
            "With W_s equal to W_p, the electrons outside the bonds have no say in the shape, so BH3 comes out "
            "like NH3. Put W_s lower, as the recipe walsh does.",
        )
    named = {INTEGRALS[name].ligand for name in state.species.subject.integrals}
    if bare := [kind for kind in state.level.molecule.kinds if kind not in named]:
        text = f"The recipe names no integral for {listed(bare)}, so these ligands do not bond at all."
        yield Note("bare-ligands", text)
    if flags := [flag for flag in state.flags if flag != "vertical"]:
        yield Note("flagged-state", f"This state is flagged {listed(flags)}: do not rely on its shape.")


def shape_record(problem: Problem, molecule: Molecule, label: str | None) -> ShapeRecord:
    """Fit the problem, and find the shape of the state with this `label`, or of the ground state."""
    if molecule.diatomic:
        raise InputError(f"{molecule} has no bond angle. Name a molecule with two to four ligands.")
    if problem.species[molecule].subject.baseline:
        raise InputError(f"a baseline fixes the geometry of {molecule}, so no shape is sought. Use workbench predict.")
    analysis = analyse(problem)
    fitted, spectrum = analysis.fitted, analysis.spectra[molecule]
    state, values = _pick(spectrum, label), fitted.integrals_of(molecule)[0]
    found = search(state, spectrum, values, problem.study.recipe.fitting.seed)
    best, angles = found.minima[0], _angles(fitted, state.level, found)
    if not best.is_minimum:
        angles = [replace(row, angle=None, stderr=None, prediction_error=None) for row in angles]
    energy, known = _energy(fitted, molecule, best), all(row.angle is not None for row in angles)

    def other(name: str, point: Point, sizes: list[float] | None = None) -> OtherShape:
        above = fitted.estimate(_energy(fitted, molecule, point) - energy)
        return OtherShape(shape=name, angles=sizes, above=above.value, stderr=above.stderr)

    rivals = [other(name, point) for name, point in found.rivals.items() if best.is_minimum]
    minima = [other(point.name, point, sizes) for sizes, point in other_minima(molecule, found.minima)]
    doubts = list(_doubts(state, values, best, rivals + minima)) if known else []
    asked = parse_label(label).state if label else None
    measured, computed = known_angle(molecule, asked), minimum(molecule, asked)
    if computed and computed.angle and known and abs(computed.angle - (angles[0].angle or 0)) > FAR_OFF:
        text = f"The computed angle, {computed.angle:.1f}°, is far more accurate than that of the valence model."
        doubts.append(Note("far-from-computed", text))
    return ShapeRecord(
        **analysis.header(doubts if best.is_minimum else [Note("no-minimum", NO_MINIMUM)]),
        molecule=state.species.name,
        state=state.label,
        root=state.level.state.root,
        model=str(state.species.system.model),
        shape=best.name if known else None,
        angle=angles[0].angle if len(angles) == 1 else None,
        angles=angles,
        known=KnownAngle(*measured) if measured else None,
        computed=KnownAngle(computed.angle, TABLE) if computed and computed.angle else None,
        energy=fitted.estimate(energy).value if best.is_minimum else None,
        barrier=next((row for row in rivals if row.shape in FLAT_SHAPES), None),
        hybrids=_hybrids(molecule, best) if known else [],
        rivals=rivals,
        other_minima=minima[:MOST_OTHER_MINIMA] if known else [],
        near_ionic=_near_ionic(state, values) if known else [],
        curves=list(_curves(state, values, found)) if known else [],
    )
