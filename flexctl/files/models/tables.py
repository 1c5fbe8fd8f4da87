"""TOML tables as checked calls: no key is ever ignored."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...errors import ModelError, listing, suggestion


def table(where: str, value: Any, keys: Iterable[str] | None = None, needed: Iterable[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ModelError(f"{where}: this is {value!r}, but must be a table of keys and values.")
    if keys is not None:
        keys = list(keys)
        for key in value:
            if key not in keys:
                raise ModelError(f"{where}: unknown key {key!r}. {suggestion(key, keys, 'key')}")
    if missing := [key for key in needed if key not in value]:
        raise ModelError(f"{where}: {listing(missing)} is missing. Add it.")
    return dict(value)


def arguments(where: str, function: Callable[..., Any], value: Any, skip: int = 0) -> dict[str, Any]:
    """A table, checked against the parameters of `function` after its first `skip`."""
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    return table(where, value, [p.name for p in parameters], [p.name for p in parameters if p.default is p.empty])


def call(where: str, function: Callable[..., Any], value: Any) -> Any:
    given = arguments(where, function, value)
    with located(where):
        return function(**given)


def choose(where: str, value: dict[str, Any], key: str, options: Mapping[str, Any]) -> Any:
    """Takes `key` out of a table, and gives the option that it names."""
    if key not in value:
        raise ModelError(f"{where}: {key!r} is missing. Add it, as one of {listing(options, 30)}.")
    name = value.pop(key)
    if not isinstance(name, str) or name not in options:
        raise ModelError(f"{where}: unknown {key} {name!r}. {suggestion(name, options, key)}")
    return options[name]


@contextmanager
def located(where: str) -> Iterator[None]:
    """Puts the place in the file before an error's message."""
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{where}: {error}") from None
