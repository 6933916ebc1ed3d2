"""All levels of one isotopologue up to some J, and the lines between them, as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.levels import PARITIES, Rotating
from workbench.analysis.rotation.strengths import has_dipoles, partners
from workbench.core.arrays import Array
from workbench.core.rotation.coupled import Block, Name
from workbench.problem.measurements import own_error

LEAST_SHARE = 1e-7  # of its level's decay: a weaker line is left out


@dataclass(frozen=True, eq=False)
class Levels:
    """Those of one block. Energies count from the lowest level of all."""

    J: float
    parity: int
    first: int  # the index of its first level in the list
    names: list[Name]
    energies: Array
    root: Array  # of their covariance
    own_errors: Array  # which they share with no other level

    @property
    def errors(self) -> Array:
        return np.sqrt((self.root**2).sum(axis=1) + self.own_errors**2)


@dataclass(frozen=True, eq=False)
class LineList:
    levels: list[Levels]  # their roots are no longer kept
    errors: Array  # of each level
    rates: Array  # of each level's decay
    lines: Array  # (line, 5): the upper and the lower index, the energy, its error, and A


def _levels(system: Rotating, posterior: Posterior, block: Block, first: int) -> Levels:
    values, ground = system.values(block), posterior.spectra[system.states[0].level.molecule].lowest.state
    heights = values - system.lowest.repeated(len(block.names))
    own = [own_error(posterior.fitted.problem, system.channels[name.channel].state == ground) for name in block.names]
    return Levels(block.J, block.parity, first, block.names, heights.number, posterior.root(heights), np.array(own))


def _lines(upper: Levels, lower: Levels, rates: Array, decay: Array) -> Array:
    top, bottom = np.nonzero(rates > LEAST_SHARE * decay[:, None])
    variances = upper.errors[top] ** 2 + lower.errors[bottom] ** 2 - 2 * (upper.root @ lower.root.T)[top, bottom]
    energies = upper.energies[top] - lower.energies[bottom]
    found = [upper.first + top, lower.first + bottom, energies, np.sqrt(np.maximum(0, variances)), rates[top, bottom]]
    return np.column_stack(found)[energies > 0]


def _with_neighbours(
    system: Rotating, posterior: Posterior, jmax: float
) -> Iterator[tuple[Block, dict[tuple[float, int], tuple[Block, Levels]]]]:
    """Each block up to `jmax`, with those of the J to either side. Only these are held at a time."""
    near: dict[tuple[float, int], tuple[Block, Levels]] = {}
    count = 0
    for J in np.arange(system.lowest_J, jmax + 1 + 1e-9).tolist():
        near = {key: each for key, each in near.items() if key[0] > J - 3}
        for parity in PARITIES:
            block = system.block(J, parity, keep=False)
            near[J, parity] = block, _levels(system, posterior, block, count)
            count += len(block.names)
        yield from ((near[J - 1, parity][0], near) for parity in PARITIES if system.lowest_J < J)


def line_list(system: Rotating, posterior: Posterior, jmax: float) -> LineList:
    """The levels of a `system` up to `jmax`, with their errors by a `posterior`, and their lines."""
    levels, errors, decays, lines = [], [], [], [np.zeros((0, 5))]
    for block, near in _with_neighbours(system.tuned(), posterior, jmax):
        own, others = near[block.J, block.parity][1], [near[key] for key in partners(system, block)]
        rates = [block.rates(other) for other, _ in others] if has_dipoles(system) else []
        decay = sum((each.sum(axis=1) for each in rates), np.zeros(len(block.names)))
        for (other, its), each in zip(others, rates, strict=False):
            lines += [_lines(own, its, each[:, other.wanted], decay)] if jmax >= other.J else []
        levels.append(Levels(own.J, own.parity, own.first, own.names, own.energies, own.root[:, :0], own.own_errors))
        errors.append(own.errors)
        decays.append(decay)
    return LineList(levels, np.concatenate(errors), np.concatenate(decays), np.vstack(lines))
