"""The Riccati solvers of python-control, with the result refined and checked."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator

import control as ct
import numpy as np
from scipy.linalg import eig, solve_continuous_lyapunov, solve_discrete_lyapunov
from slycot.exceptions import SlycotWarning

from ..errors import DesignError, warn
from .discretization import to_s_plane
from .linalg import Array, peak

_TRACE = 1e-6  # a damping ratio far below that of any material

# Says where a mode moves, given its pole and a vector near its shape.
Locate = Callable[[complex, Array], str]


def optimal_gain(
    A: Array, B: Array, C: Array, D: Array, words: tuple[str, str, str], dt: float = 0.0, locate: Locate | None = None
) -> tuple[Array, Array, Array]:
    """The gain K, the cost matrix and the poles for the least integral of |C x + D u|^2, with u = -K x.

    With `dt` the equations are discrete and the cost is a sum. `words` name the caller, and what to
    say of a mode that B does not reach and one that C does not see.
    """
    # Unit weights on the inputs keep the solvers' scaling out of the user's units.
    L = np.linalg.inv(np.linalg.qr(D, mode="r"))
    B, D = B @ L, D @ L
    cross = D.T @ C
    A0, C0 = A - B @ cross, C - D @ cross
    if not len(A):
        return L @ cross, A, np.zeros(0, dtype=complex)
    solution = _solution(A0, B, C0.T @ C0, dt)
    # Rounding alone can move a pole that nothing reaches a little to the stable side.
    doubtful = solution is None or not _decays(solution[2], dt, 1e-5)
    if doubtful and (cause := _diagnosis(A, B, A0, C0, words, dt, locate, 1e-11 if solution else 1e-7)):
        raise DesignError(f"{words[0]}: {cause}")
    solution = solution or _with_a_trace_of_damping(words[0], A0, B, C0.T @ C0, dt)
    K, X, poles = solution
    return L @ (K + cross), X, poles[np.argsort(abs(to_s_plane(poles, dt)))]


def _with_a_trace_of_damping(where: str, A: Array, B: Array, Q: Array, dt: float) -> tuple[Array, Array, Array]:
    """For undamped modes to which the optimum gives less damping than rounding can tell from none."""
    values, left, V = eig(A, left=True)
    poles = to_s_plane(values, dt)
    undamped = (abs(poles.real) < 1e-7 * abs(poles)) & (abs(poles) > 1e-5 * abs(poles).max())
    moves = _TRACE * abs(poles) * (dt * values if dt else 1)
    left, V = left[:, undamped].conj().T, V[:, undamped]
    if undamped.any() and np.linalg.cond(left @ V) < 1e6:
        damped = A - (V * moves[undamped] @ np.linalg.solve(left @ V, left)).real
        if solution := _solution(damped, B, Q, dt):
            values = np.linalg.eigvals(A - B @ solution[0])
            poles = to_s_plane(values, dt)
            if (poles.real < 1e-12 * abs(poles).max() + (dt and 1e-14 / dt)).all():
                weakest = poles[(poles.real / abs(poles)).argmax()]
                warn(
                    f"{where}: the optimum leaves the mode at {abs(weakest):.5g} rad/s undamped, since these signals "
                    "barely touch it. Give the model its damping, or keep fewer modes."
                )
                return solution[0], solution[1], values
    raise DesignError(
        f"{where}: the Riccati equation has no accurate stabilizing solution. Reduce the plant further, or bring "
        "the weights closer together."
    )


def _solution(A: Array, B: Array, Q: Array, dt: float) -> tuple[Array, Array, Array] | None:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return next(_solutions(A, B, Q, dt), None)


def _solutions(A: Array, B: Array, Q: Array, dt: float) -> Iterator[tuple[Array, Array, Array]]:
    Q, unit = (Q + Q.T) / 2, np.eye(B.shape[1])
    # Sharing the size between Q and B changes X by a factor alone, and the solvers' luck by much.
    even = peak(B) / peak(Q) ** 0.5 if peak(B) and peak(Q) else 1.0
    for factor, method in ((even, "slycot"), (even, "scipy"), (1.0, "slycot"), (1.0, "scipy")):
        try:
            X = (ct.dare if dt else ct.care)(A, B / factor**0.5, Q * factor, unit, method=method)[0] / factor
            K, X, error = _refined(A, B, Q, X, bool(dt))
            poles = np.linalg.eigvals(A - B @ K)
        except (ArithmeticError, ValueError, SlycotWarning):
            continue
        if error <= 1e-7 and _decays(poles, dt, 1e-10):
            yield K, X, poles


def _refined(A: Array, B: Array, Q: Array, X: Array, sampled: bool) -> tuple[Array, Array, float]:
    """Newton's method, for as long as it lowers the residual: the gain, the solution and that residual."""
    best = B.T, X, np.inf
    step = A - sampled * np.eye(len(A))
    for _ in range(8):
        X = (X + X.T) / 2
        R = np.eye(B.shape[1]) + sampled * B.T @ X @ B
        K = np.linalg.solve(R, B.T @ X @ A) if sampled else B.T @ X
        terms = (step.T @ X, X @ step, sampled * step.T @ X @ step, -K.T @ R @ K, Q)
        residual = np.sum(terms, axis=0)
        error = peak(residual) / (sum(map(peak, terms)) or 1.0)
        if not error < best[2]:
            break
        best = K, X, error
        if error < 1e-14:
            break
        loop = (A - B @ K).T
        X = X + (
            solve_discrete_lyapunov(loop, residual, "bilinear")
            if sampled
            else solve_continuous_lyapunov(loop, -residual)
        )
    return best


def _decays(poles: Array, dt: float, margin: float) -> bool:
    poles = to_s_plane(poles, dt)
    return bool((poles.real < -margin * (abs(poles) + np.median(abs(poles))) - (dt and 1e-13 / dt)).all())


def _diagnosis(
    A: Array, B: Array, A0: Array, C0: Array, words: tuple[str, str, str], dt: float, locate: Locate | None, tol: float
) -> str | None:
    """Mode by mode, since the rank of the controllability matrix is lost in rounding."""
    unit = np.eye(len(A))
    for matrix, reach, complaint, on_axis in ((A, B, words[1], False), (A0.T, C0.T, words[2], True)):
        values = eig(matrix, right=False)
        poles, distance = to_s_plane(values, dt), abs(values - bool(dt))
        telling = distance[distance > max(1e-6 * peak(distance), 1e-12 * bool(dt))]
        typical = np.median(telling) if telling.size else 1.0
        margin = 1e-7 * (abs(poles) + typical / (dt or 1))
        # Rounding splits a multiple pole at zero by its square root or more.
        zero = distance < 1e-5 * typical
        suspect = (poles.real >= -margin) & (poles.imag >= 0) & ((poles.real <= margin) | (not on_axis))
        if on_axis:
            reach = reach[:, np.linalg.norm(reach, axis=0) > 1e-13 * peak(reach)]
        norms = np.linalg.norm(reach, axis=0)
        reach = reach / np.where(norms > 0, norms, 1)
        for value in [complex(bool(dt))] * bool(zero.any()) + list(values[suspect]):
            shifted = (matrix - value * unit) / (abs(value - bool(dt)) + typical)
            U, singular, _ = np.linalg.svd(np.hstack([shifted, reach]), full_matrices=False)
            if singular[-1] < tol:
                place = locate(value, U[:, -1]) if locate else ""
                return f"{describe(complex(to_s_plane(np.array(value), dt)), dt)}{place} {complaint}"
    return None


def describe(pole: complex, dt: float = 0.0) -> str:
    if not pole:
        return "a rigid-body mode or integrator (pole 0)"
    kind = "unstable" if pole.real > 1e-7 * abs(pole) else "undamped"
    mode = f"the {kind} mode at {abs(pole):.5g} rad/s ({abs(pole) / (2 * np.pi):.5g} Hz)"
    return mode + f", as sampled every {dt:g} s," * bool(dt)
