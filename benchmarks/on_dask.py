"""The bootstrap on a local Dask cluster, unchanged. It needs `pip install "dask[distributed]"`."""

import joblib
from dask.distributed import Client, get_task_stream

import workbench

if __name__ == "__main__":
    alone = workbench.bootstrap("first-row").to_json()
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        with joblib.parallel_config(backend="dask"), get_task_stream() as stream:
            shared = workbench.bootstrap("first-row", jobs=-1).to_json()
        workers = {task["worker"] for task in stream.data}
    print(f"{len(stream.data)} tasks ran on {len(workers)} workers; the results are identical: {shared == alone}")
