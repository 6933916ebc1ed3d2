"""The value of a measured rotational level or line, and of a constant of fine structure."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.rotation.levels import PARITIES, Rotating, rotating
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.value import Value
from workbench.core.molecule import Isotopes
from workbench.core.rotation.angular import N_of
from workbench.problem.quantities.parts import Constant, Line, Turning


def _candidates(system: Rotating, wanted: Turning) -> Iterator[tuple[float, int, int]]:
    """The energy, the parity and the index of each level that has the quantum numbers which are `wanted`."""
    own, state = wanted.rotation, wanted.level.state
    for parity in [own.parity] if own.parity else PARITIES:
        block, values = system.kept_values(own.J, parity)
        for index, name in enumerate(block.names):
            if (system.channels[name.channel].state, name.v) != (state, wanted.v):
                continue
            said = (own.rank, name.rank), (own.N, N_of(state, own.J, parity, name.rank)), (wanted.Omega, name.Omega)
            if all(given is None or given == its for given, its in said):
                yield float(values.number[index]), parity, index


def matched(line: Line, system: Rotating) -> list[tuple[Turning, int, int]]:
    """The upper level of a `line` and any lower one, each with its parity and its index. Empty if the model has none.

    Where the quantum numbers leave a choice, it is that which lies nearest to the measurement.
    """
    lowers = list(_candidates(system, line.lower)) if line.lower else [(system.lowest.number, 0, 0)]
    pairs = [(top, bottom) for top in _candidates(system, line.upper) for bottom in lowers if top[1] != bottom[1]]
    if not pairs:
        return []
    top, bottom = pairs[int(np.argmin([abs(top[0] - bottom[0] - line.near) for top, bottom in pairs]))]
    return [(line.upper, *top[1:]), *([(line.lower, *bottom[1:])] if line.lower else [])]


def of_a_line(line: Line, spectrum: Spectrum, isotopes: Isotopes) -> Value | None:
    """A `line` of a `spectrum` with these `isotopes`. It also measures the band that it belongs to."""
    system, values, origins = rotating(spectrum, isotopes, line.vmax).tuned(), [], []
    for turning, parity, index in matched(line, system):
        values.append(system.kept_values(turning.rotation.J, parity)[1].at(index))
        origins.append(system.origin(turning.level, turning.v))
    if not values:
        return None
    bottom, origin = (values[1], origins[1]) if line.lower else (system.lowest, system.origin(spectrum.lowest, 0))
    value = values[0] - bottom
    return Value(value.number, value.gradient, value.loads, (origins[0] - origin).terms)


def of_fine_structure(constant: Constant, spectrum: Spectrum, isotopes: Isotopes) -> Value | None:
    """γ, p or q of v = 0."""
    system = rotating(spectrum, isotopes, 0)
    channel = [each.state for each in system.channels].index(constant.level.state)
    return system.constants(channel, 0)[0].get(constant.name) if system.channels[channel].count else None
