"""The bootstrap and `compute` on a local Dask cluster, unchanged. It needs `pip install "dask[distributed]"`."""

import tempfile
from pathlib import Path

import joblib
import pandas as pd
from dask.distributed import Client, get_task_stream

import workbench


def bootstrap(jobs: int | None) -> str:
    return workbench.bootstrap("first-row", jobs=jobs).to_json()


def compute(jobs: int | None) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch) / "table.csv"
        workbench.compute("BH", "FH", "OH-", out=table, method="ccsd-t-cbs", jobs=jobs)
        return sorted(pd.read_csv(table, comment="#")["energy (hartree)"].round(6))


if __name__ == "__main__":
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        for job in (bootstrap, compute):
            alone = job(None)
            with joblib.parallel_config(backend="dask"), get_task_stream() as stream:
                shared = job(-1)
            workers = {task["worker"] for task in stream.data}
            print(f"{job.__name__}: {len(stream.data)} tasks on {len(workers)} workers; identical: {shared == alone}")
