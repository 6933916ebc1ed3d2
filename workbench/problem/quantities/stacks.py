"""Many levels at once: their blocks or wells are padded to one size, and are solved in one batch."""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.wells import Well, lowest_points, parabola_weights
from workbench.core.valence.blocks import Block
from workbench.problem.molecules.placement import Level
from workbench.problem.parameters.slots import Parameters


class BlockStack:
    """The `blocks` of these `levels`, with the integrals that never vary summed once."""

    def __init__(self, levels: list[Level], blocks: list[Block], parameters: Parameters) -> None:
        theta = parameters(parameters.start)[0]
        spans = [parameters.spans[level.molecule] for level in levels]
        self.size = size = max(len(block.family) for block in blocks)
        count, most = len(levels), max(parameters.varies[span].sum() for span in spans)
        self.roots = np.array([level.state.root - 1 for level in levels])
        self.slots = np.zeros((count, most), int)  # the index in θ of each integral that varies
        self.constant, matrices = np.zeros((count, size, size)), np.zeros((count, most, size, size))
        self.shift, self.anchors = np.zeros(count), np.zeros((count, most))
        self.padding = np.zeros((count, size, size))
        for i, (block, span) in enumerate(zip(blocks, spans, strict=True)):
            varying, d = np.flatnonzero(parameters.varies[span]), len(block.family)
            fixed = theta[span] * ~parameters.varies[span]
            self.slots[i, : len(varying)] = span.start + varying
            self.constant[i, :d, :d] = (fixed @ block.matrices.reshape(-1, d * d)).reshape(d, d)
            matrices[i, : len(varying), :d, :d] = block.matrices[varying]
            self.shift[i] = block.anchors[self.roots[i]] @ fixed
            self.anchors[i, : len(varying)] = block.anchors[self.roots[i], varying]
            self.padding[i, range(d, size), range(d, size)] = 1
        self.matrices = matrices.reshape(count, most, size * size)

    @property
    def linear(self) -> bool:
        """Whether every level is linear in the integrals."""
        return self.size == 1

    def __call__(self, theta: Array, by_x: Array) -> tuple[Array, Array]:
        """The energies at the integrals `theta`, and their gradients. `by_x` is dθ/dx."""
        values, each = theta[self.slots], np.arange(len(self.roots))
        h = self.constant + (values[:, None] @ self.matrices).reshape(self.constant.shape)
        above_every_root = 1 + self.size * np.abs(h).max()
        energies, vectors = np.linalg.eigh(h + above_every_root * self.padding)
        v = vectors[each, :, self.roots]
        densities = (v[:, :, None] * v[:, None]).reshape(len(v), -1, 1)
        gradients = (self.matrices @ densities)[..., 0] + self.anchors
        levels = energies[each, self.roots] + self.shift + (self.anchors * values).sum(axis=1)
        return levels, (gradients[:, None] @ by_x[self.slots])[:, 0]


class WellStack:
    """The `wells` of models that all have the same integrals, which lie at these `spans` of θ."""

    def __init__(self, wells: list[Well], spans: list[slice]) -> None:
        self.slots = np.array([np.r_[span] for span in spans])
        self.linear = all(len(well.table) == 1 for well in wells)
        length = max(3, *(len(well.table) for well in wells))
        self.tables = np.array([np.pad(well.table, ((0, length - len(well.table)), (0, 0)), "edge") for well in wells])
        # The last row of a shorter table, and its copies, are an end: no parabola is centred there.
        self.beyond = np.array([np.arange(length) >= max(2, len(well.table) - 1) for well in wells])

    def __call__(self, theta: Array, by_x: Array) -> tuple[Array, Array]:
        """The energies at the integrals `theta`, and their gradients. `by_x` is dθ/dx."""
        values, each = theta[self.slots], np.arange(len(self.slots))
        lowest, offsets = lowest_points((self.tables @ values[:, :, None])[..., 0], self.beyond)
        three = self.tables[each[:, None], lowest[:, None] + np.array([-1, 0, 1])]
        gradients = parabola_weights(offsets)[:, None] @ three
        return (gradients[:, 0] * values).sum(axis=1), (gradients @ by_x[self.slots])[:, 0]
