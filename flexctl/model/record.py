"""Keeps the calls that built a model, so that it can be saved, or built again with changes."""

from __future__ import annotations

import copy
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., None])


@dataclass(frozen=True)
class Call:
    method: str
    arguments: dict[str, Any]  # as given, all by keyword


def recorded(method: Method) -> Method:
    """Marks a builder method. One that fails leaves the model as it was."""
    signature = inspect.signature(method)

    @functools.wraps(method)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> None:
        calls, parts, frames, joints = len(self._calls), len(self._parts), dict(self._frames), dict(self._joints)
        try:
            method(self, *args, **kwargs)
        except BaseException:
            del self._parts[parts:], self._calls[calls:]
            self._frames, self._joints = frames, joints
            raise
        given = list(signature.bind(self, *args, **kwargs).arguments.items())[1:]
        # A method made of others counts as one call.
        self._calls[calls:] = [Call(method.__name__, {key: copy.deepcopy(value) for key, value in given})]

    wrapper.is_part = True  # type: ignore[attr-defined]
    return cast(Method, wrapper)
