"""C for a traced kernel, which works on several elements at once in the lanes of a vector register."""

from __future__ import annotations

from typing import Any

import casadi as ca

_VECTOR = {
    ca.OP_ASSIGN: "{0}",
    ca.OP_ADD: "{0} + {1}",
    ca.OP_SUB: "{0} - {1}",
    ca.OP_MUL: "{0} * {1}",
    ca.OP_DIV: "{0} / {1}",
    ca.OP_NEG: "-{0}",
    ca.OP_SQ: "{0} * {0}",
    ca.OP_TWICE: "{0} + {0}",
    ca.OP_INV: "1.0 / {0}",
}
_LIBRARY = "sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log log1p expm1 erf fabs floor ceil"
_LANE_BY_LANE = {
    **{getattr(ca, f"OP_{name.upper()}"): f"{name}(x)" for name in _LIBRARY.split()},
    **{
        getattr(ca, f"OP_{name.upper()}"): f"{name}(x, y)" for name in ("atan2", "pow", "fmin", "fmax", "hypot", "fmod")
    },
    ca.OP_CONSTPOW: "pow(x, y)",
    ca.OP_COPYSIGN: "copysign(x, y)",
    ca.OP_SIGN: "x < 0 ? -1 : x > 0 ? 1 : x",
    ca.OP_LT: "x < y",
    ca.OP_LE: "x <= y",
    ca.OP_EQ: "x == y",
    ca.OP_NE: "x != y",
    ca.OP_NOT: "!x",
    ca.OP_AND: "x && y",
    ca.OP_OR: "x || y",
    ca.OP_IF_ELSE_ZERO: "x ? y : 0",
}
_HEAD = """#include <math.h>
#ifdef __AVX__
#define LANES 4
#else
#define LANES 2
#endif
typedef double Lanes __attribute__((vector_size(8 * LANES)));
#define BY_LANE(name, formula) static __attribute__((noinline)) Lanes name(Lanes a, Lanes b, int used) { \\
  for (int l = 0; l < used; l++) { double x = a[l], y = b[l]; a[l] = formula; } return a; }
"""
# A compiler's time and memory grow much faster than the length of a function, so long kernels are cut up.
_PIECE = 400
_LOOP = """
void run(long count, const int *gather, const double *p, const int *scatter,
         long states, long inputs, const double *state, long outputs, double *out) {{
  Lanes in[{inputs} + {parameters}], result[{outputs}], w[{work}];
  for (long first = 0; first < count * states; first += LANES) {{
    const int used = count * states - first < LANES ? count * states - first : LANES;
    for (int l = 0; l < LANES; l++) {{
      const long job = first + (l < used ? l : 0), k = job % count;
      const double *own = state + job / count * inputs;
      for (int i = 0; i < {inputs}; i++) in[i][l] = own[gather[k * {inputs} + i]];
      for (int i = 0; i < {parameters}; i++) in[{inputs} + i][l] = p[k * {parameters} + i];
    }}
    {calls}
    for (int l = 0; l < used; l++) {{
      const int *to = scatter + (first + l) % count * {outputs};
      double *own = out + (first + l) / count * outputs;
      for (int i = 0; i < {outputs}; i++) own[to[i]] += result[i][l];
    }}
  }}
}}
"""
# Runs every group of a program; `Program` fills in its structures.
DRIVER = """
typedef void (*Run)(long, const int *, const double *, const int *, long, long, const double *, long, double *);
typedef struct { Run run; long count; const int *gather; const double *p; const int *scatter; } Group;
typedef struct { long groups, inputs, outputs; const Group *group; } Program;
void evaluate(const Program *p, long states, const double *state, double *out) {
  for (long i = 0; i < states * p->outputs; i++) out[i] = 0;
  for (const Group *g = p->group; g < p->group + p->groups; g++)
    g->run(g->count, g->gather, g->p, g->scatter, states, p->inputs, state, p->outputs, out);
}
"""


def source(function: Any) -> str:
    """From a function of the state and the parameters. Its `run` gathers, evaluates and adds up."""
    inputs, helpers = function.numel_in(0), set()
    steps = []  # the place written or None, the places read, and the C
    for k in range(function.n_instructions()):
        operation, reads, writes = (
            function.instruction_id(k),
            function.instruction_input(k),
            function.instruction_output(k),
        )
        names = [f"a{i}" for i in reads]
        if operation == ca.OP_OUTPUT:
            steps.append((None, reads, f"result[{writes[1]}] = {names[0]};"))
            continue
        if operation == ca.OP_INPUT:
            value, reads = f"in[{reads[0] * inputs + reads[1]}]", []
        elif operation == ca.OP_CONST:
            value, reads = "(Lanes){0} + " + function.instruction_constant(k).hex().replace("inf", "INFINITY"), []
        elif operation in _VECTOR:
            value = _VECTOR[operation].format(*names)
        else:
            helpers.add(operation)
            value = f"f{operation}({names[0]}, {names[-1]}, used)"
        steps.append((writes[0], reads, f"a{writes[0]} = {value};"))
    pieces = _pieces(steps)
    head = "(const Lanes *in, Lanes *restrict result, Lanes *restrict w, int used)"
    calls = " ".join(f"piece{i}(in, result, w, used);" for i in range(len(pieces)))
    sizes = {"parameters": function.numel_in(1), "outputs": function.numel_out(0), "work": function.sz_w() + 1}
    return "\n".join(
        [
            _HEAD,
            *(f"BY_LANE(f{operation}, ({_LANE_BY_LANE[operation]}))" for operation in sorted(helpers)),
            *(f"static __attribute__((noinline)) void piece{i}{head} {{\n{body}\n}}" for i, body in enumerate(pieces)),
            _LOOP.format(inputs=inputs, calls=calls, **sizes),
        ]
    )


def _pieces(steps: list[Any]) -> list[str]:
    """The bodies of functions that hand on through the array w only what a later one reads."""
    pieces: list[str] = []
    needed: set[int] = set()
    for start in reversed(range(0, len(steps), _PIECE)):
        piece, lines = steps[start : start + _PIECE], []
        own: set[Any] = set()
        loaded: set[int] = set()
        last = {place: k for k, (place, _, _) in enumerate(piece)}
        for k, (place, reads, line) in enumerate(piece):
            for i in sorted(set(reads) - own - loaded):
                lines.append(f"a{i} = w[{i}];")
                loaded.add(i)
            lines.append(line + f" w[{place}] = a{place};" * (place in needed and last[place] == k))
            own.add(place)
        own.discard(None)
        needed = needed - own | loaded
        pieces.append("\n".join(["Lanes " + ", ".join(f"a{i}" for i in sorted(own | loaded)) + ";", *lines]))
    return pieces[::-1]
