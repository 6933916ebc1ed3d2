"""Independent tasks through joblib, so that they run in one process, in several, or on a cluster."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Progress = Callable[[int, int], None] | None  # called with what is done, and the total
T = TypeVar("T")


def each_result(
    work: Callable[..., T], tasks: Sequence[tuple[Any, ...]], jobs: int | None, progress: Progress
) -> Iterator[T]:
    """`work(*task)` for each task, in order, as soon as it is done."""
    from joblib import Parallel, delayed

    results = Parallel(n_jobs=jobs, return_as="generator")(delayed(work)(*task) for task in tasks)
    for done, result in enumerate(results, 1):
        yield result
        if progress:
            progress(done, len(tasks))


def as_they_finish(work: Callable[[Any], T], tasks: Sequence[Any], jobs: int | None) -> Iterator[T]:
    """`work(task)` for each task, in whatever order they finish, so that none waits behind a slow one."""
    from joblib import Parallel, delayed

    return Parallel(n_jobs=jobs, return_as="generator_unordered", batch_size=1)(delayed(work)(task) for task in tasks)
