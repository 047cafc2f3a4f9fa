"""Running chunks on an existing Dask cluster.

Dask cannot stop a running solver, so each Dask thread hands its chunks to a forked worker of ours.
"""

import atexit
import os
import shutil
import tempfile
import threading
import time
import uuid
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from karpcheck.errors import InputError, KarpcheckError, OracleFault
from karpcheck.runs.loading import Selection, select
from karpcheck.verify.cases import Chunk
from karpcheck.verify.search import Executor, Search, Swept
from karpcheck.verify.settings import Settings
from karpcheck.verify.tally import Tally
from karpcheck.workers import Pool

_CONNECT_SECONDS = 10
_NO_WORKER_SECONDS = 120
_CHUNKS_PER_THREAD = 8


@dataclass(frozen=True)
class _Job:
    token: str
    references: list[tuple[str | None, str]]
    """Each entry's file, as a key of `sources`, and its name."""
    sources: dict[str, bytes]
    code: str
    settings: Settings


_lock = threading.Lock()
_pools: dict[tuple[str, int], Pool] = {}


def _job(selection: Selection, settings: Settings) -> _Job:
    root = Path(os.path.commonpath([path.parent for path in selection.sources] or [Path()]))
    references = [
        (str(file.resolve().relative_to(root)) if file else None, statement.name)
        for file, statement in zip(selection.files, selection.statements)
    ]
    sources = {str(path.relative_to(root)): code for path, code in selection.sources.items()}
    return _Job(uuid.uuid4().hex, references, sources, Selection().code_digest(), settings)


def _pool_for(job: _Job) -> Pool:
    """Users' files are loaded in the forked worker, so that the Dask worker never holds a stale copy."""
    if Selection().code_digest() != job.code:
        raise InputError("a cluster worker has another version of karpcheck; install the same one everywhere")
    folder = Path(tempfile.mkdtemp(prefix="karpcheck-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name, code in job.sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(code)
    searches: list[Search] = []

    def handle(chunk: Chunk) -> Tally | KarpcheckError:
        if not searches:
            references = [name if file is None else f"{folder / file}:{name}" for file, name in job.references]
            searches.append(Search(select(references).statements, job.settings))
            searches[0].preload()
        return searches[0].run_chunk(chunk)

    return Pool(handle, 1)


def _run_chunk(job: _Job, chunk: Chunk) -> Tally | KarpcheckError:
    try:
        with _lock:
            key = (job.token, threading.get_ident())
            if key not in _pools:
                _pools[key] = _pool_for(job)
        [(_, tally)] = _pools[key].run([chunk], Chunk.after)
    except KarpcheckError as error:
        return error
    return tally


def _release(token: str) -> None:
    with _lock:
        for key in [key for key in _pools if key[0] == token]:
            _pools.pop(key).close()


def executor(address: str, selection: Selection, settings: Settings) -> Executor:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install karpcheck with the extra [cluster]") from None

    def run(chunks: Iterable[Chunk]) -> Swept:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        job = _job(selection, settings)
        waiting = iter(chunks)
        running: deque[tuple[Chunk, Any]] = deque()
        with client:
            try:
                window, counted = 0, 0.0
                while True:
                    if time.monotonic() - counted > 5:
                        window, counted = (
                            _CHUNKS_PER_THREAD * max(sum(client.nthreads().values()), 1),
                            time.monotonic(),
                        )
                    for chunk in islice(waiting, max(window - len(running), 0)):
                        running.append((chunk, client.submit(_run_chunk, job, chunk, pure=False)))
                    if not running:
                        return
                    chunk, future = running.popleft()
                    yield chunk, _result(client, future)
            finally:
                if client.status == "running":
                    client.cancel([future for _, future in running])
                    client.run(_release, job.token, on_error="ignore")

    return run


def _result(client: Any, future: Any) -> Tally | KarpcheckError:
    while True:
        try:
            return future.result(timeout=_NO_WORKER_SECONDS)
        except TimeoutError:
            if not client.nthreads():
                raise InputError("the cluster has no workers; start some, and go on with --resume") from None
        except Exception as error:
            raise OracleFault(f"the cluster could not run a chunk: {type(error).__name__}: {error}") from None
