"""Compiles C sources into a cache keyed by their content. Failure costs only speed."""

from __future__ import annotations

import atexit
import ctypes
import hashlib
import importlib.util
import logging
import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs

_log = logging.getLogger("flexctl")
# No fused multiply-add, so that compiled and interpreted kernels round alike.
_FLAGS = ("-O1", "-shared", "-fPIC", "-ffp-contract=off", "-fno-math-errno")
OPTIMIZE = "/* optimize */\n"


def settings() -> tuple[str | None, ...]:
    """All that decides where libraries come from."""
    return tuple(os.environ.get(key) for key in ("FLEXCTL_COMPILE", "FLEXCTL_CACHE", "CC"))


def libraries(sources: Sequence[str]) -> list[Any] | None:
    """The loaded library of each source, or None unless all can be had."""
    if os.environ.get("FLEXCTL_COMPILE") == "0":
        return None
    tried = _tried(settings())
    if new := [source for source in dict.fromkeys(sources) if source not in tried]:
        folder = Path(os.environ.get("FLEXCTL_CACHE") or platformdirs.user_cache_dir("flexctl")).absolute()
        found = {source: _load(folder / _file_name(source)) for source in new}
        missing = sorted((source for source in new if found[source] is None), key=len, reverse=True)
        if missing and (compiler := _compiler()):
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                found.update(zip(missing, pool.map(lambda source: _build(source, compiler, folder), missing)))
        tried.update(found)
    loaded = [tried[source] for source in sources]
    return None if None in loaded else loaded


@cache
def _tried(settings: tuple[str | None, ...]) -> dict[str, ctypes.CDLL | None]:
    return {}


def _compiler() -> tuple[str, ...]:
    if chosen := os.environ.get("CC"):
        return tuple(shlex.split(chosen, posix=os.name == "posix"))
    if system := tuple(filter(None, map(shutil.which, ("cc", "gcc", "clang")))):
        return system[:1]
    # The extra `compiler` brings this one.
    return (sys.executable, "-m", "ziglang", "cc") if importlib.util.find_spec("ziglang") else ()


def _file_name(source: str) -> str:
    content = "\0".join((source, *_FLAGS, sys.platform, platform.machine()))
    return hashlib.sha256(content.encode()).hexdigest()[:32] + (".dll" if os.name == "nt" else ".so")


def _load(path: Path) -> ctypes.CDLL | None:
    try:
        # Loading a truncated library kills the process, so check it first.
        if hashlib.sha256(path.read_bytes()).digest() == path.with_suffix(".sum").read_bytes():
            return ctypes.CDLL(str(path))
    except OSError:
        pass
    return None


def _build(source: str, compiler: tuple[str, ...], folder: Path) -> ctypes.CDLL | None:
    try:
        scratch = Path(tempfile.mkdtemp(dir=_scratch()))
        built, code = scratch / _file_name(source), scratch / "kernel.c"
        code.write_text(source)
        # Generated kernels gain nothing from more optimization; loops that ask for it do.
        command = [*compiler, *_FLAGS, *["-O3"] * source.startswith(OPTIMIZE), code.name, "-o", built.name, "-lm"]
        subprocess.run(command, cwd=scratch, check=True, capture_output=True, timeout=600)
        built.with_suffix(".sum").write_bytes(hashlib.sha256(built.read_bytes()).digest())
    except (OSError, subprocess.SubprocessError) as error:
        _log.info("Running uncompiled: %s", error)
        return None
    try:
        for file in (built, built.with_suffix(".sum")):
            _publish(file, folder)
    except OSError as error:
        _log.info("The kernel cache is not writable: %s", error)
    return _load(built) or _load(folder / built.name)


def _publish(file: Path, folder: Path) -> None:
    """Copy, then rename: another process sees the whole file or none."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as beside:
        os.replace(shutil.copy(file, beside), folder / file.name)


@cache
def _scratch() -> str:
    folder, owner = tempfile.mkdtemp(prefix="flexctl-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # not in a forked child
            shutil.rmtree(folder, ignore_errors=True)

    return folder
