"""Many levels at once: their blocks are padded to one size, and take one batched `eigh` between them."""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.blocks import Block
from workbench.problem.parameters import Parameters
from workbench.problem.placement import Level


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
