"""Each molecule's heats, bond energy and affinities, as a posterior knows them."""

import math
import re
from collections import Counter
from dataclasses import replace

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.posterior.quantities import value_of
from workbench.analysis.states.molecule_states import Spectra
from workbench.analysis.value import Value
from workbench.core.gas import HYDROGENS, Gas
from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.errors import InputError
from workbench.problem.quantities.heats import Placed, heat_of, isotopes_in, quantity_of
from workbench.problem.quantities.parts import Quantity, balanced_sum
from workbench.problem.quantities.zero_point import vibrating_level
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import isotopes_of, usual_name
from workbench.records.answer import Threshold
from workbench.records.common import MEASURED
from workbench.records.heats import HeatRow
from workbench.reference.ion_limits import is_lower, other_limit
from workbench.reference.masses import same_isotopologue
from workbench.reference.reactions import Fragment, reaction_of

# By the charge. The electron affinity of a cation is the ionization energy of its neutral, and so is not given again.
OF_THE_IONS = {0: ("IE", "EA", "PA", "acidity"), 1: ("acidity",), -1: ("IE", "PA")}
CONTRADICTION = 3.0  # in σ


def _hydrogens(mass_numbers: tuple[int, ...]) -> str:
    return "".join(f"{HYDROGENS[each]}{count if count > 1 else ''}" for each, count in Counter(mass_numbers).items())


def _name(fragment: Fragment, isotopes: Isotopes) -> str:
    if isinstance(fragment, Atom):
        return str(fragment)
    return re.sub(r"H\d?", _hydrogens(isotopes.each(len(fragment.ligands))), usual_name(fragment))


def _products(kind: str, molecule: Molecule, isotopes: Isotopes) -> list[str]:
    """Those of a bond that breaks, or of an ionization."""
    if (reaction := reaction_of(kind, molecule)) is None:
        return []
    leaving = Atom(HYDROGENS[isotopes.each(len(molecule.ligands))[0]], reaction.hydrogen or 0)
    return [_name(reaction.end, isotopes_in(reaction.end, molecule, isotopes)), "e-" if kind == "IE" else str(leaving)]


def _beside(row: HeatRow, known: Row) -> HeatRow:
    """The `row` with a `known` value beside it, which does not count in it.

    A doubtful value contradicts nothing, and a limit only what lies beyond it.
    """
    above = row.value - (known.value or 0.0)
    miss = {"≤": above, "≥": -above}.get(known.bound, abs(above))
    off = miss > CONTRADICTION * math.hypot(row.error or math.inf, known.uncertainty) and not known.doubtful
    return replace(
        row,
        reference=known.value,
        reference_bound=known.bound,
        reference_source=known.source or known.place,
        contradicts=off,
    )


def _sources(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(row.source or row.place for row in rows))


class Thermochemistry:
    """The heats and affinities of the ground states of a `posterior`."""

    def __init__(self, posterior: Posterior) -> None:
        self._posterior = posterior

    def ground(self, molecule: Molecule) -> Placed | None:
        spectra = self._posterior.spectra
        ground = spectra[molecule].ground if molecule in spectra else None
        return (ground.species, ground.level) if ground and ground.has_minimum else None

    def _quantity(self, kind: str, molecule: Molecule, isotopes: Isotopes) -> Quantity | None:
        try:
            placed = self.ground(molecule)
            return quantity_of(kind, placed, self.ground, isotopes) if placed else None
        except InputError:  # the fit lacks the ion or the fragment
            return None

    def value(self, kind: str, molecule: Molecule, isotopes: Isotopes) -> Value | None:
        """The quantity of this `kind`, of a `molecule` with these `isotopes`. None if the fit lacks any part of it."""
        quantity = self._quantity(kind, molecule, isotopes)
        return self._posterior.value(quantity, isotopes) if quantity else None

    def _row(
        self, name: str, kind: str, molecule: Molecule, value: Value, of_the_model: Value | None
    ) -> HeatRow | None:
        found, standing = self._posterior.estimate(value), self._posterior.standing(value, molecule)
        if found.value is None:
            return None
        return HeatRow(
            molecule=name,
            quantity=kind,
            value=found.value,
            error=found.prediction_error,
            model_value=of_the_model.number if of_the_model else None,
            products=_products(kind, molecule, isotopes_of(name)) if kind in ("BDE0", "BDE298") else [],
            sources=_sources(standing.rows),
            error_budget=self._posterior.budget(value),
            **standing.fields,
        )

    def _zero_point(self, name: str, placed: Placed) -> HeatRow | None:
        (species, level), posterior, isotopes = placed, self._posterior, isotopes_of(name)
        if (lowest := vibrating_level(species, level, isotopes)) is None:
            return None
        minimum = Quantity(level) if species.system.potential(level.state) else Quantity(lowest.plus)
        ours, of_the_model = (value_of(lowest - minimum, isotopes, posterior.fitted, each) for each in self._both)
        return self._row(name, "zpe", species.molecule, ours.named(), of_the_model) if ours else None

    @property
    def _both(self) -> tuple[Spectra, Spectra]:
        """The states as the posterior has them, and as the model alone does."""
        return self._posterior.spectra, self._posterior.model_spectra

    def _of_a_kind(self, name: str, kind: str, placed: Placed) -> HeatRow | None:
        (species, ground), posterior, isotopes, row = placed, self._posterior, isotopes_of(name), None
        if quantity := self._quantity(kind, species.molecule, isotopes):
            ours, of_the_model = (value_of(quantity, isotopes, posterior.fitted, each) for each in self._both)
            row = self._row(name, kind, species.molecule, ours, of_the_model) if ours else None
        own = (
            each
            for each, level in species.rows
            if level == ground and each.kind == kind and each.value and not each.replaced
        )
        known = next((each for each in own if same_isotopologue(species.molecule, each.isotopes, isotopes)), None)
        if known is None or known.value is None:
            return row
        if row:
            return row if known.fitted and not posterior.is_model_only else _beside(row, known)
        if posterior.is_model_only or known.doubtful or known.computed or known.bound:
            return None
        # The model lacks its ion or its fragment, so the measurement stands alone.
        alone = HeatRow(molecule=name, quantity=kind, value=known.value, error=None, measured=True, model_value=None)
        return replace(alone, error=known.uncertainty or None, standing=MEASURED, sources=_sources([known]))

    def _loss_of_hydrogen(self, name: str, molecule: Molecule) -> HeatRow | None:
        """XHₙ → XHₙ₋₂ + H₂ at 298 K. The two lightest hydrogens leave."""
        isotopes, atom = isotopes_of(name), molecule.atom
        hydrogens = isotopes.each(len(molecule.ligands))
        whole, rest = (Gas(name, atom.element, each, atom.charge, isotopes.atom) for each in (hydrogens, hydrogens[2:]))
        if molecule.diatomic or rest.fragment is None:
            return None
        terms = (whole, -1), (rest, 1), (Gas("H2", "", hydrogens[:2], 0), 1)
        try:
            quantity = balanced_sum([(heat_of(gas, self.ground, warm=True), count) for gas, count in terms])
        except InputError:  # the fit lacks what is left
            return None
        ours, of_the_model = (value_of(quantity, isotopes, self._posterior.fitted, each) for each in self._both)
        row = self._row(name, "H2_loss298", molecule, ours, of_the_model) if ours else None
        return row and replace(row, products=[_name(rest.fragment, rest.isotopes), _hydrogens(hydrogens[:2])])

    def of(self, molecule: Molecule, name: str) -> list[HeatRow]:
        """Every quantity that can be given of a `molecule`, under this `name`."""
        placed = self.ground(molecule)
        if placed is None or not molecule.is_hydride:
            return []
        rows = [*(self._of_a_kind(name, kind, placed) for kind in ("dHf0", "dHf298")), self._zero_point(name, placed)]
        kinds = ("BDE0", "BDE298", *OF_THE_IONS.get(molecule.atom.charge, ()))
        rows += [self._of_a_kind(name, kind, placed) for kind in kinds]
        rows.insert(5, self._loss_of_hydrogen(name, molecule))  # beside the loss of H
        return [row for row in rows if row]

    def _tabulated(self, kind: str, molecule: Molecule, isotopes: Isotopes) -> tuple[Row | None, float | None]:
        """A row of the data for the bond energy or the ionization energy, and its value between lowest levels."""
        species, ground = self._posterior.spectra[molecule].ground.species, self._posterior.spectra[molecule].lowest
        kinds = ("D0", "BDE0") if kind == "BDE0" else (kind,)
        rows = [row for row, level in species.rows if level == ground and row.kind in kinds and row.value]
        rows = [
            row
            for row in rows
            if row.convertible
            and not (row.replaced or row.bound)
            and same_isotopologue(molecule, row.isotopes, isotopes)
        ]
        if (row := min(rows, key=lambda row: not row.fit, default=None)) is None or row.value is None:
            return None, None
        to_the_lowest_limit = other_limit(molecule.atom)[1] if row.kind == "D0" and is_lower(molecule.atom) else 0.0
        return row, row.value - row.to_centres + (to_the_lowest_limit or 0.0)

    def _threshold(self, kind: str, molecule: Molecule, name: str) -> Threshold | None:
        isotopes, reaction = isotopes_of(name), reaction_of(kind, molecule)
        value, parent = (self.value(kind, molecule, each) for each in (isotopes, Isotopes()))
        if not (value and parent and reaction) or (found := self._posterior.estimate(value)).value is None:
            return None
        row, reference = self._tabulated(kind, molecule, isotopes)
        return Threshold(
            molecule=name,
            kind="ionization" if kind == "IE" else "D0",
            products=_products(kind, molecule, isotopes),
            energy=found.value,
            prediction_error=found.prediction_error,
            zero_point=True,
            reference=reference,
            fit=bool(row and row.fit),
            computed=bool(row and row.computed),
            doubtful=bool(row and row.doubtful),
            source=row.source if row else "",
            isotope_shift=value.number - parent.number,
            **self._posterior.standing(value, molecule).fields,
        )

    def thresholds(self, molecule: Molecule, name: str) -> list[Threshold]:
        """D0 of a diatomic and the ionization energy, for the isotopologue with this `name`."""
        kinds = ("BDE0", "IE") if molecule.diatomic else ("IE",)
        return [each for kind in kinds if (each := self._threshold(kind, molecule, name))]
