"""The figure of a design study."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..model.checks import Array
from ..simulation.study import BASELINE, CLOSED, OPEN, Study

_RUNS = {OPEN: {"color": "0.6", "linestyle": ":"}, BASELINE: {"color": "C1"}, CLOSED: {"color": "C0"}}


def plain(name: str) -> str:
    """A user's name, kept from matplotlib's mathematics."""
    return name.replace("$", r"\$")


def design_figure(study: Study, title: str) -> Figure:
    """Left, the Bode plot of the full and the reduced plant; right, the nonlinear runs."""
    signals = study.watch[:4] + study.regulator.inputs[:3]
    figure = Figure(figsize=(12, max(6.0, 1.9 * len(signals))), layout="constrained")
    figure.suptitle(plain(title))
    left, right = np.ravel(figure.subfigures(1, 2, squeeze=False))
    _bode(left.subplots(2, 1, sharex=True), study)
    _responses(right.subplots(len(signals), 1, sharex=True, squeeze=False)[:, 0], study, signals)
    return figure


def _bode(axes: Any, study: Study) -> None:
    output, inputs = study.watch[0], study.regulator.inputs[:3]
    poles = abs(study.plant.poles())
    poles = poles[poles > 1e-9 * poles.max()] if poles.any() else np.ones(1)
    omega = np.geomspace(poles.min() / 5, poles.max() * 8, 1200)
    for i, name in enumerate(inputs):
        full, reduced = (np.asarray(p[output, name](1j * omega)).ravel() for p in (study.full, study.plant))
        phase = np.unwrap(np.angle(full))
        own = np.unwrap(np.angle(reduced))
        own += 2 * np.pi * np.round((phase[0] - own[0]) / (2 * np.pi))
        curves = (
            (full, phase, {"lw": 3.5, "alpha": 0.35}, f"full ({study.full.nstates} states)"),
            (
                reduced,
                own,
                {"lw": 1.2, "ls": "--"},
                f"reduced ({study.plant.nstates})",
            ),
        )
        for response, angle, style, label in curves:
            gain = np.where(response == 0, np.nan, abs(response))
            axes[0].plot(omega, gain, f"C{i + 2}", label=f"from {plain(name)}, {label}", **style)
            axes[1].plot(omega, np.degrees(angle), f"C{i + 2}", **style)
    axes[0].set(title=f"Plant, to {plain(output)}", ylabel="Magnitude", xscale="log", yscale="log")
    axes[1].set(xlabel="Frequency [rad/s]", ylabel="Phase [deg]", xlim=(omega[0], omega[-1]))
    axes[0].legend(fontsize="small")
    for ax in axes:
        ax.grid(alpha=0.3)


def _responses(axes: Any, study: Study, signals: list[str]) -> None:
    for ax, signal in zip(axes, signals):
        curves: dict[str, Array] = {}
        for name, style in _RUNS.items():
            if name in study.runs:
                curves[name] = study.deviation(study.runs[name], signal)
                ax.plot(study.runs[name].time, curves[name], label=name, lw=1.3, **style)
        # An unstable open loop leaves the picture rather than flatten it.
        reach = max(abs(curve).max() for name, curve in curves.items() if name != OPEN)
        if 0 < 4 * reach < abs(curves[OPEN]).max():
            ax.set_ylim(-1.5 * reach, 1.5 * reach)
        ax.set(ylabel=plain(signal), xlim=(0, study.brief.timepts[-1]))
        ax.grid(alpha=0.3)
    axes[0].set_title("Nonlinear model: change from the operating point [SI units]")
    axes[0].legend(fontsize="small", ncols=3, loc="upper right")
    axes[-1].set_xlabel("Time [s]")
