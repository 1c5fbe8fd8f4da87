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
# Generated kernels gain nothing from more than -O1. A source that begins with this does.
OPTIMIZE = "/* optimize */\n"


def settings() -> tuple[str | None, ...]:
    """All that decides where libraries come from."""
    return tuple(os.environ.get(key) for key in ("FLEXCTL_COMPILE", "FLEXCTL_CACHE", "CC"))


@cache
def flags() -> tuple[str, ...]:
    try:
        wide = " avx2 " in Path("/proc/cpuinfo").read_text()
    except OSError:
        wide = False
    # No fused multiply-add, so that compiled and interpreted kernels round alike.
    return "-O1", "-shared", "-fPIC", "-ffp-contract=off", "-fno-math-errno", *["-mavx2"] * wide


def is_available() -> bool:
    return _is_wanted() and bool(_compiler())


def libraries(sources: Sequence[str]) -> list[Any]:
    """The loaded library of each source, or None."""
    tried = _tried(settings())
    if new := [source for source in dict.fromkeys(sources) if source not in tried]:
        found = {source: cached(file_name(source)) for source in new}
        missing = sorted((source for source in new if found[source] is None), key=len, reverse=True)
        if missing and is_available():
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                found.update(zip(missing, pool.map(_build, missing)))
        tried.update(found)
    return [tried[source] for source in sources]


def file_name(source: str) -> str:
    content = "\0".join((source, *flags(), sys.platform, platform.machine()))
    return hashlib.sha256(content.encode()).hexdigest()[:32] + (".dll" if os.name == "nt" else ".so")


def cached(name: str) -> ctypes.CDLL | None:
    return _load(_folder() / name) if _is_wanted() else None


def read_note(name: str) -> str:
    return (_folder() / name).read_text()


def keep_note(name: str, text: str) -> None:
    if _is_wanted():
        _publish(name, text.encode())


def _is_wanted() -> bool:
    return os.environ.get("FLEXCTL_COMPILE") != "0"


def _folder() -> Path:
    folder = Path(os.environ.get("FLEXCTL_CACHE") or platformdirs.user_cache_dir("flexctl"))
    return folder.absolute()


@cache
def _tried(settings: tuple[str | None, ...]) -> dict[str, ctypes.CDLL | None]:
    return {}


def _compiler() -> tuple[str, ...]:
    if chosen := os.environ.get("CC"):
        command = tuple(shlex.split(chosen, posix=os.name == "posix"))
        return command if command and shutil.which(command[0]) else ()
    if system := tuple(filter(None, map(shutil.which, ("cc", "gcc", "clang")))):
        return system[:1]
    # The extra `compiler` brings this one.
    return (sys.executable, "-m", "ziglang", "cc") if importlib.util.find_spec("ziglang") else ()


def _load(path: Path) -> ctypes.CDLL | None:
    try:
        # Loading a truncated library kills the process, so check it first.
        if hashlib.sha256(path.read_bytes()).digest() == path.with_suffix(".sum").read_bytes():
            return ctypes.CDLL(str(path))
    except OSError:
        pass
    return None


def _build(source: str) -> ctypes.CDLL | None:
    try:
        scratch = Path(tempfile.mkdtemp(dir=_scratch()))
        built, code = scratch / file_name(source), scratch / "kernel.c"
        code.write_text(source)
        command = [*_compiler(), *flags(), *["-O3"] * source.startswith(OPTIMIZE), code.name, "-o", built.name, "-lm"]
        subprocess.run(command, cwd=scratch, check=True, capture_output=True, timeout=600)
        built.with_suffix(".sum").write_bytes(hashlib.sha256(built.read_bytes()).digest())
        for file in (built, built.with_suffix(".sum")):
            _publish(file.name, file.read_bytes())
    except (OSError, subprocess.SubprocessError) as error:
        _log.info("Running uncompiled: %s", error)
        return None
    return _load(built) or cached(built.name)


def _publish(name: str, content: bytes) -> None:
    """Write, then rename: another process sees the whole file or none."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_folder()) as beside:
            (draft := Path(beside, name)).write_bytes(content)
            os.replace(draft, _folder() / name)
    except OSError as error:
        _log.info("The kernel cache is not writable: %s", error)


@cache
def _scratch() -> str:
    folder, owner = tempfile.mkdtemp(prefix="flexctl-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # not in a forked child
            shutil.rmtree(folder, ignore_errors=True)

    return folder
