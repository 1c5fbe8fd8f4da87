"""Runs the cases of a sweep: here, in local processes or on any executor, always in the same way."""

from __future__ import annotations

import pickle
import threading
import traceback
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, as_completed, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import cloudpickle
import loky
from threadpoolctl import ThreadpoolController

from ..errors import FlexctlWarning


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
    waiting = iter(enumerate(cases))
    running: dict[Future[Outcome], tuple[int, Any]] = {}
    pools = []

    def feed(pool: Any) -> None:
        if (item := next(waiting, None)) is not None:
            if pool is None:
                pools.append(pool := loky.ProcessPoolExecutor(1))
            running[pool.submit(run_case, study, item[1])] = item[0], pool

    try:
        for _ in range(workers):
            feed(None)
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                i, pool = running.pop(future)
                feed(None if future.exception() else pool)
                yield i, _outcome(future)
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=bool(running))


def _outcome(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except Exception as error:
        return failure(error, "its worker failed. ")


class _Shared:
    """Warning filters and thread limits belong to the process, so threads set them up together."""

    lock, users, stack, local = threading.Lock(), 0, ExitStack(), threading.local()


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
