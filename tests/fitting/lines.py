"""A straight line as a task, for tests of fitting on plain arrays."""

from dataclasses import replace

import numpy as np

from workbench.fitting.task import Noise, Penalties, Task, Unknowns

X = np.arange(8.0)
DESIGN = np.column_stack([np.ones(8), X])
Y = 1 + 0.5 * X + np.array([0.1, -0.2, 0.05, 0.15, -0.1, 0.0, 0.2, -0.15])


def unknowns(count, low=-np.inf, high=np.inf):
    zero = np.zeros(count)
    return Unknowns(tuple(f"p{k}" for k in range(count)), zero, zero, zero + 1, zero + low, zero + high, zero)


def noise(rows, usual=0.1, stated=False, uncertainties=0.0):
    return Noise(
        np.eye(rows), np.zeros(rows, int), np.array([usual]), np.array([stated]), np.zeros(rows) + uncertainties
    )


def prior(row, value, sigma):
    return Penalties(np.array([row]) / sigma, np.array([value / sigma]), np.array([True]))


def linear_task(design=DESIGN, targets=Y, **changes):
    rows, count = design.shape
    task = Task(
        calculate=lambda x: (design @ x, design),
        targets=targets,
        noise=noise(rows),
        unknowns=unknowns(count),
        penalties=Penalties(np.zeros((0, count)), np.zeros(0), np.zeros(0, bool)),
        groups=np.zeros(rows, int),
        plateaus=np.zeros(rows),
        linear=True,
    )
    return replace(task, **changes)
