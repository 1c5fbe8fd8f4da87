"""Runs one kernel over all elements: gather, evaluate, add up."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse

from ..model.checks import Array
from . import compiler
from .element import KERNELS, Element, trace
from .linalg import Matrix

_LOOP = """
void run(long count, const int *gather, const double *p, const int *scatter, const double *state, double *out) {{
  double local[{inputs}], result[{outputs}], w[{work}];
  const double *arg[{args}] = {{local}};
  double *res[{results}] = {{result}};
  for (long k = 0; k < count; k++, gather += {inputs}, p += {parameters}, scatter += {outputs}) {{
    for (int i = 0; i < {inputs}; i++) local[i] = state[gather[i]];
    arg[1] = p;
    kernel(arg, res, 0, w, 0);
    for (int i = 0; i < {outputs}; i++) out[scatter[i]] += result[i];
  }}
}}
"""
_DRIVER = """
typedef void (*Run)(long, const int *, const double *, const int *, const double *, double *);
typedef struct { Run run; long count; const int *gather; const double *p; const int *scatter; } Group;
typedef struct { long groups, inputs, outputs; const Group *group; } Program;
void evaluate(const Program *p, long states, const double *state, double *out) {
  for (; states > 0; states--, state += p->inputs, out += p->outputs) {
    for (long i = 0; i < p->outputs; i++) out[i] = 0;
    for (const Group *g = p->group; g < p->group + p->groups; g++)
      g->run(g->count, g->gather, g->p, g->scatter, state, out);
  }
}
"""
_POINTER, _LONG = ctypes.c_void_p, ctypes.c_long


class _CGroup(ctypes.Structure):
    _fields_ = [("run", _POINTER), ("count", _LONG), *((name, _POINTER) for name in ("gather", "p", "to"))]


class _CProgram(ctypes.Structure):
    _fields_ = [*((name, _LONG) for name in ("groups", "inputs", "outputs")), ("group", _POINTER)]


@dataclass(frozen=True)
class Group:
    """All instances of one type of element, one to a row."""

    element: Element
    index: Mapping[str, Array]  # its places in each space that KERNELS names
    gather: Array  # its places in the state
    parameters: Array


@dataclass(frozen=True)
class Block:
    """Where a vector or a sparse matrix lies in a program's result."""

    place: slice
    rows: Array
    columns: Array
    shape: tuple[int, ...]


class Program:
    """Maps states, the last axis of an array, to flat results that `read` takes apart."""

    def __init__(self, groups: Sequence[Group], kernel: str, sizes: Mapping[str, int], inputs: int) -> None:
        groups = [g for g in groups if trace(g.element, kernel).function.numel_out(0)]
        self.blocks: dict[str, Block] = {}
        targets: list[list[Array]] = [[] for _ in groups]
        start = 1  # slot 0 takes the entries of fixed coordinates
        for name, (row_space, column_space) in KERNELS[kernel].items():
            height, width = sizes[row_space], sizes[column_space] if column_space else 1
            keys = []
            for group in groups:
                i, j = trace(group.element, kernel).blocks[name]
                rows = group.index[row_space][:, i]
                columns = group.index[column_space][:, j] if column_space else 0 * rows
                keys.append(np.where((rows < height) & (columns < width), rows * width + columns, -1))
            used = np.arange(height)
            if column_space:
                used = np.unique(np.concatenate([[-1], *(key.ravel() for key in keys)]))[1:]
            for target, key in zip(targets, keys):
                target.append(np.where(key < 0, 0, start + np.searchsorted(used, key)))
            shape = (height, width) if column_space else (height,)
            self.blocks[name] = Block(slice(start, start + used.size), *np.divmod(used, max(width, 1)), shape)
            start += used.size
        self.inputs, self.outputs = inputs, start
        self._tables = [
            (np.ascontiguousarray(g.gather, np.intc), g.parameters, np.hstack(t).astype(np.intc, order="C"))
            for g, t in zip(groups, targets)
        ]
        self._functions = [trace(group.element, kernel).function for group in groups]
        self._link([_DRIVER, *(_source(group.element, kernel) for group in groups)])

    def __call__(self, states: Array) -> Array:
        states = np.ascontiguousarray(states, dtype=float)
        out = np.empty((*states.shape[:-1], self.outputs))
        self.bind(states, out)()
        return out

    def bind(self, states: Array, out: Array) -> Callable[[], None]:
        """A call that evaluates these contiguous buffers as they then are, with no overhead."""
        count = states.size // self.inputs
        assert states.shape[-1] == self.inputs and out.size == count * self.outputs
        if self._evaluate is None:
            return lambda: self._interpret(states.reshape(count, self.inputs), out.reshape(count, self.outputs))
        evaluate = self._evaluate
        arguments = (self._address, count, states.ctypes.data, out.ctypes.data)
        return lambda keep=(self, states, out): evaluate(*arguments)  # type: ignore[misc]

    def read(self, result: Array, name: str, dense: bool = False) -> Matrix:
        block = self.blocks[name]
        values = result[..., block.place]
        if len(block.shape) == 1:
            return values
        if not dense:
            return sparse.csr_array((values, (block.rows, block.columns)), shape=block.shape)
        matrix = np.zeros((*result.shape[:-1], *block.shape))
        matrix[..., block.rows, block.columns] = values
        return matrix

    @property
    def compiled(self) -> bool:
        return self._evaluate is not None

    @property
    def addresses(self) -> tuple[int | None, int]:
        """For other C code: the function evaluate(program, count, states, out), and its first argument."""
        return ctypes.cast(self._evaluate, _POINTER).value, self._address

    def _link(self, sources: list[str]) -> None:
        self._evaluate: Any = None
        if (found := compiler.libraries(sources)) is None:
            return
        driver, *kernels = found
        self._groups = (_CGroup * len(kernels))(
            *(
                _CGroup(ctypes.cast(library.run, _POINTER), len(table[0]), *(t.ctypes.data for t in table))
                for library, table in zip(kernels, self._tables)
            )
        )
        self._program = _CProgram(len(kernels), self.inputs, self.outputs, ctypes.addressof(self._groups))
        self._address = ctypes.addressof(self._program)
        self._evaluate = driver.evaluate
        self._evaluate.argtypes, self._evaluate.restype = (_POINTER, _LONG, _POINTER, _POINTER), None

    def _interpret(self, states: Array, out: Array) -> None:
        out[:] = 0
        if not len(states):
            return
        shift = np.arange(len(states))[:, None, None] * self.outputs
        for function, (gather, parameters, scatter) in zip(self._functions, self._tables):
            local = np.ascontiguousarray(states[:, gather])
            repeated, values = np.tile(parameters, (len(states), 1)), np.empty(len(states) * scatter.size)
            buffer, run = _mapped(function, len(states) * len(gather)).buffer()
            buffer.set_arg(0, local.ravel().data)
            if repeated.size:
                buffer.set_arg(1, repeated.ravel().data)
            buffer.set_res(0, values.data)
            run()
            out += np.bincount((scatter + shift).ravel(), values, out.size).reshape(out.shape)


@cache
def _mapped(function: Any, count: int) -> Any:
    return function.map(count)


@cache
def _source(element: Element, kernel: str) -> str:
    function = trace(element, kernel).function
    generator = ca.CodeGenerator("kernel.c")
    generator.add(function)
    return generator.dump() + _LOOP.format(
        inputs=function.numel_in(0),
        parameters=function.numel_in(1),
        outputs=function.numel_out(0),
        work=function.sz_w() + 1,
        args=function.sz_arg(),
        results=function.sz_res(),
    )
