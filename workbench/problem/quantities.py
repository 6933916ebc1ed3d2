"""Values and gradients, with respect to the free parameters, of any set of energies and angles.

Levels at a fixed geometry have their blocks stacked, and take one batched `eigh` between them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.core import bending
from workbench.core.arrays import Array
from workbench.core.blocks import Block
from workbench.core.molecule import Molecule
from workbench.problem.parameters import Parameters
from workbench.problem.species import Level, Species


@dataclass(frozen=True)
class BondAngle:
    """The equilibrium angle between two ligands."""

    level: Level
    pair: tuple[int, int]


@dataclass(frozen=True)
class FromAtoms:
    """A level of method `orbitals`, less the energy of the separated atoms."""

    level: Level


Part = Level | BondAngle | FromAtoms


@dataclass(frozen=True)
class Quantity:
    """plus − minus + offset."""

    plus: Part | None
    minus: Part | None = None
    offset: float = 0.0


class _Stack:
    """Blocks padded to one size, with the integrals that never vary summed once."""

    def __init__(self, levels: list[Level], blocks: list[Block], parameters: Parameters) -> None:
        theta = parameters(parameters.start)[0]
        spans = [parameters.spans[level.molecule] for level in levels]
        self.size = size = max(len(block.family) for block in blocks)
        count, most = len(levels), max(parameters.varies[span].sum() for span in spans)
        self.each, self.roots = np.arange(count), np.array([level.state.root - 1 for level in levels])
        self.slots = np.zeros((count, most), int)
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

    def __call__(self, theta: Array, by_x: Array) -> tuple[Array, Array]:
        values = theta[self.slots]
        h = self.constant + (values[:, None] @ self.matrices).reshape(self.constant.shape)
        energies, vectors = np.linalg.eigh(h + (1 + self.size * np.abs(h).max()) * self.padding)  # above every root
        v = vectors[self.each, :, self.roots]
        gradients = (self.matrices @ (v[:, :, None] * v[:, None]).reshape(len(v), -1, 1))[..., 0] + self.anchors
        levels = energies[self.each, self.roots] + self.shift + (self.anchors * values).sum(axis=1)
        return levels, (gradients[:, None] @ by_x[self.slots])[:, 0]


def equilibrium(species: Species, level: Level, values: Array) -> tuple[bending.Surface, Array]:
    surface = bending.surface(species.system, level.state, level.r, values)
    return surface, bending.minima(surface)[0]


class Quantities:
    def __init__(
        self, quantities: Sequence[Quantity], species: Mapping[Molecule, Species], parameters: Parameters
    ) -> None:
        self.species, self.parameters = species, parameters
        parts = dict.fromkeys(part for q in quantities for part in (q.plus, q.minus) if part)
        stacked = {
            part: block
            for part in parts
            if isinstance(part, Level) and part.angles is not None
            if (block := species[part.molecule].system.block(part.state, part.geometry))
        }
        self.singles = [part for part in parts if part not in stacked]
        self.stack = _Stack(list(stacked), list(stacked.values()), parameters) if stacked else None
        index = {part: i for i, part in enumerate([*stacked, *self.singles, None])}
        self.count = len(index)
        self.plus, self.minus = (
            np.array([index[getattr(q, key)] for q in quantities], int) for key in ("plus", "minus")
        )
        self.offsets = np.array([q.offset for q in quantities])

    @property
    def linear(self) -> bool:
        return not self.singles and not self.parameters.has_ties and (self.stack is None or self.stack.size == 1)

    def _single(
        self, part: Part, theta: Array, shapes: dict[Level, tuple[bending.Surface, Array]]
    ) -> tuple[float, Array]:
        level = part if isinstance(part, Level) else part.level
        species, values = self.species[level.molecule], theta[self.parameters.spans[level.molecule]]
        if level not in shapes and (isinstance(part, BondAngle) or level.angles is None):
            shapes[level] = equilibrium(species, level, values)
        if isinstance(part, BondAngle):
            return bending.bond_angle(*shapes[level], part.pair)
        if level.angles is None:  # at a minimum, moving the angle changes the energy only in second order
            energy, gradient = shapes[level][0].level(shapes[level][1])
        else:
            energy, gradient = species.system.level(level.state, level.geometry, values)
        if isinstance(part, FromAtoms):
            return energy - species.system.separated() @ values, gradient - species.system.separated()
        return energy, gradient

    def __call__(self, x: Array) -> tuple[Array, Array]:
        theta, by_x = self.parameters(x)
        values, jacobian = np.zeros(self.count), np.zeros((self.count, len(x)))
        first = self.count - 1 - len(self.singles)
        if self.stack:
            values[:first], jacobian[:first] = self.stack(theta, by_x)
        shapes: dict[Level, tuple[bending.Surface, Array]] = {}
        for i, part in enumerate(self.singles, first):
            values[i], gradient = self._single(part, theta, shapes)
            molecule = (part if isinstance(part, Level) else part.level).molecule
            jacobian[i] = gradient @ by_x[self.parameters.spans[molecule]]
        return values[self.plus] - values[self.minus] + self.offsets, jacobian[self.plus] - jacobian[self.minus]
