"""Writing results, so that earlier ones stay whole until the new ones are."""

from __future__ import annotations

import os
import signal
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..display import printable
from ..errors import ModelError
from ..files.results.archive import save
from ..files.results.export import export
from ..files.text import whole

PICTURES = (".png", ".svg", ".pdf")


def target(given: str | None, suffixes: Sequence[str]) -> Path | None:
    """Checks a file's name before the work that fills it."""
    if given is None:
        return None
    path = Path(given)
    if path.suffix.lower() not in suffixes:
        raise ModelError(f"{given}: this kind of file cannot be written here. End its name in {', '.join(suffixes)}.")
    if path.is_dir():
        raise ModelError(f"{given}: this is a folder. Give a file's name.")
    if not path.parent.is_dir():
        raise ModelError(f"{given}: there is no folder {path.parent}. Make it first.")
    return path


@contextmanager
def figures() -> Iterator[None]:
    """Figures made in here need no screen, and are closed at the end."""
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    before = set(plt.get_fignums())
    if before:
        plt.figure()
    try:
        yield
    finally:
        for number in set(plt.get_fignums()) - before:
            plt.close(number)


def figure_file(path: Path, plot: Callable[..., Any], *data: Any, **keywords: Any) -> None:
    with figures(), whole(path) as draft:
        plot(*data, **keywords).figure.savefig(draft, dpi=120)
    wrote(path)


def data_file(path: Path, thing: Any) -> None:
    (save if path.suffix.lower() == ".flexctl" else export)(thing, path)


def wrote(path: object) -> None:
    print(f"Wrote {printable(str(path))}")


@contextmanager
def staged(folder: Path, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """Gives a folder to fill, whose files move into `folder` together at the end.

    The files in `outdated` go then too, unless they were written anew: they would belong to other results.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=folder) as draft:
        yield Path(draft)
        names = sorted(os.listdir(draft))
        if taken := [name for name in names if (folder / name).is_dir()]:
            raise ModelError(f"{folder / taken[0]}: this is a folder. Move it, or write elsewhere with -o.")
        with _undisturbed():
            for name in names:
                os.replace(Path(draft, name), folder / name)
            for name in set(outdated) - set(names):
                (folder / name).unlink(missing_ok=True)


@contextmanager
def _undisturbed() -> Iterator[None]:
    """An interrupt waits until the end."""
    waiting: list[int] = []
    try:
        before = {
            n: signal.signal(n, lambda number, _: waiting.append(number)) for n in (signal.SIGINT, signal.SIGTERM)
        }
    except ValueError:  # no signal reaches other threads than the main one
        before = {}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if waiting:
            signal.raise_signal(waiting[0])
