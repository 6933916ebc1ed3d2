"""Each state's Ω levels about its centre."""

from dataclasses import dataclass

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.properties import component_gap, multiplet_of
from workbench.analysis.value import Value
from workbench.core.diatomic.fine_structure import FineStructure, Sublevel


@dataclass(frozen=True, eq=False)
class Component:
    """One Ω component of a state."""

    state: Calculated
    sublevel: Sublevel
    offset: Value  # from the state's centre


def components_of(state: Calculated) -> list[Component]:
    """The Ω components of a `state`. Empty without a curve."""
    multiplet = multiplet_of(state)
    return (
        [Component(state, each, component_gap(state, each.omega)) for each in multiplet.sublevels] if multiplet else []
    )


def all_components(fitted: Fitted, spectrum: Spectrum) -> list[Component]:
    """The Ω components of all states of a `spectrum` that what was `fitted` determines. Empty without curves."""
    states = [state for state in spectrum.states if fitted.determined(state.energy.gradient)]
    return [each for state in states for each in components_of(state)] if spectrum.ground in states else []


def fine_structure_of(spectrum: Spectrum) -> FineStructure | None:
    """The coupled curves of a `spectrum`. None without curves, or for an atom whose ζ is not known."""
    curves = {state.level.state: state.curve.energies for state in spectrum.states if state.curve}
    return spectrum.ground.species.system.fine_structure(curves, spectrum.ground.values) if curves else None
