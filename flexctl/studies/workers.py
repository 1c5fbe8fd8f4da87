"""Runs the cases of a sweep: here, in local processes or on any executor, always in the same way."""

from __future__ import annotations

import gc
import pickle
import threading
import time
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, as_completed, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import cloudpickle
import loky
from threadpoolctl import ThreadpoolController

from ..errors import FlexctlWarning

_SHORT = 0.5  # seconds


@dataclass(frozen=True)
class Outcome:
    """`packed` is the pickled result or, if there is an `error`, the exception."""

    packed: bytes | None
    error: str = ""
    traceback: str = ""
    warnings: tuple[str, ...] = ()


Outcomes = Generator[tuple[int, Outcome], None, None]


def failure(error: BaseException, note: str = "", caught: Sequence[str] = ()) -> Outcome:
    try:
        packed = cloudpickle.dumps(error)
    except Exception:
        packed = None
    text = "".join(traceback.format_exception(error))
    return Outcome(packed, f"{note}{type(error).__name__}: {error}", text, tuple(caught))


def run_case(study: bytes, case: bytes) -> Outcome:
    """Each case gets its own copy of the study and one thread, so that no result depends on where it ran."""
    with _isolated() as caught:
        try:
            result = pickle.loads(study)(**pickle.loads(case))
        except (Exception, SystemExit) as error:
            return failure(error, caught=caught)
        try:
            return Outcome(cloudpickle.dumps(result), warnings=tuple(caught))
        except Exception as error:
            return failure(error, "its result does not pickle. ", caught)


def here(study: bytes, cases: Sequence[bytes]) -> Outcomes:
    for i, case in enumerate(cases):
        yield i, run_case(study, case)


def on_executor(executor: Any, study: bytes, cases: Sequence[bytes]) -> Outcomes:
    futures: dict[Future[Outcome], int] = {}
    try:
        for i, case in enumerate(cases):
            try:
                futures[executor.submit(run_case, study, case)] = i
            except BrokenExecutor as error:
                yield i, failure(error)
        for future in as_completed(futures):
            yield futures[future], _outcome(future)
    finally:
        for future in futures:
            future.cancel()


def on_cores(workers: int, study: bytes, cases: Sequence[bytes]) -> Outcomes:
    """Every worker is a pool of its own: a case that kills its process then takes no other with it."""
    waiting = deque(range(len(cases)))
    queues: dict[Any, deque[tuple[int, Future[tuple[Outcome, float]]]]] = {}

    def feed(pool: Any, depth: int) -> None:
        # The pool may just have died of the case that is running; that case's future will tell.
        with suppress(BrokenExecutor):
            while waiting and len(queues[pool]) < depth:
                queues[pool].append((waiting[0], pool.submit(_timed, study, cases[waiting[0]])))
                waiting.popleft()

    try:
        while waiting or queues:
            while waiting and len(queues) < workers:
                queues[pool := loky.ProcessPoolExecutor(1)] = deque()
                feed(pool, 1)
            done = wait([queue[0][1] for queue in queues.values()], return_when=FIRST_COMPLETED).done
            for pool in [pool for pool, queue in queues.items() if queue[0][1] in done]:
                i, future = queues[pool].popleft()
                if (error := future.exception()) is None:
                    outcome, seconds = future.result()
                    # After a short case the next one waits at the worker, which would else idle between the two.
                    feed(pool, 1 + (seconds < _SHORT))
                else:
                    outcome = failure(error, "its worker failed. ")
                    waiting.extendleft(number for number, _ in queues[pool])
                if error is not None or not queues[pool]:
                    del queues[pool]
                    pool.shutdown(wait=False, kill_workers=error is not None)
                yield i, outcome
    finally:
        for pool in queues:
            pool.shutdown(kill_workers=True)


def _timed(study: bytes, case: bytes) -> tuple[Outcome, float]:
    begun = time.perf_counter()
    outcome = run_case(study, case)
    _freeze()
    return outcome, time.perf_counter() - begun


@cache
def _freeze() -> None:
    """loky may collect garbage every second, and going through the imported libraries takes a tenth of that."""
    gc.collect()
    gc.freeze()


def _outcome(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except Exception as error:
        return failure(error, "its worker failed. ")


class _Shared:
    """Warning filters and thread limits belong to the process, so threads set them up together."""

    lock = threading.Lock()
    users = 0
    stack = ExitStack()
    local = threading.local()


@contextmanager
def _isolated() -> Iterator[list[str]]:
    """Collects this thread's warnings."""
    with _Shared.lock:
        if not _Shared.users:
            _Shared.stack.enter_context(_libraries().limit(limits=1))
            _Shared.stack.enter_context(warnings.catch_warnings())
            for category in (FlexctlWarning, RuntimeWarning, UserWarning):
                warnings.simplefilter("always", category)
            warnings.showwarning = _collector(warnings.showwarning)
        _Shared.users += 1
    outer = getattr(_Shared.local, "caught", None)
    _Shared.local.caught = []
    try:
        yield _Shared.local.caught
    finally:
        _Shared.local.caught = outer
        with _Shared.lock:
            _Shared.users -= 1
            if not _Shared.users:
                _Shared.stack.close()


def _collector(show: Callable[..., None]) -> Any:
    def collect(message: Any, *args: Any, **kwargs: Any) -> None:
        caught = getattr(_Shared.local, "caught", None)
        if caught is None:
            show(message, *args, **kwargs)
        elif str(message) not in caught:
            caught.append(str(message))

    return collect


@cache
def _libraries() -> Any:
    # Both BLAS libraries must be loaded before they are looked for.
    import scipy.linalg  # noqa: F401

    return ThreadpoolController()
