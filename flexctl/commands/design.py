"""flexctl design"""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from ..errors import DesignError, SolveError
from ..files.design_table import read_brief
from ..files.model_file import build_model, read_document
from ..files.tables import located
from ..files.text import whole
from ..model.checks import Array
from ..plots.design import design_figure
from ..simulation.study import CLOSED, Study

_MODES_SHOWN = 10


def run(arguments: Namespace) -> None:
    where, document = read_document(arguments.model)
    model, brief, name = build_model(where, document), read_brief(where, document), Path(where).stem
    with located(f"{where}, [design]"):
        study = Study(model, brief)
    folder = Path(arguments.output or f"{name}-design")
    folder.mkdir(parents=True, exist_ok=True)

    modes, plant = study.lin.modes(), study.plant
    print(f"{study.op}\n\nModes ({min(len(modes), _MODES_SHOWN)} of {len(modes)})\n{study.lin.modes(_MODES_SHOWN)}")
    print(
        f"\nPlant: {plant.nstates} of {study.full.nstates} states. Largest error: {plant.band_error:.3g} up to "
        f"its fastest pole, {plant.error:.3g} overall."
    )
    print(f"Controller: from {', '.join(study.observer.sensors)} to {', '.join(study.regulator.inputs)}")
    shown = plant.nstates + study.controller.nstates
    print(
        f"\nClosed-loop poles on the full plant (the slowest {shown})\n{_poles(study.poles[:shown])}",
        flush=True,
    )
    print(f"\n{_runs(study)}")
    with whole(folder / "design.png") as draft:
        design_figure(study, name).savefig(draft, dpi=110)
    print(f"\nWrote {folder / 'design.png'}")

    if study.unstable.size:
        raise DesignError(
            f"the closed loop is unstable on the full plant, with a pole at {study.unstable[0]:.4g}. "
            "Keep more states, or make the regulator or the observer slower."
        )
    if not study.runs[CLOSED].success:
        raise SolveError(study.runs[CLOSED].message, study.runs[CLOSED])


def _poles(poles: Array) -> str:
    lines = [f"{'real':>12} {'imaginary':>14} {'damping':>9}"]
    for pole in poles[poles.imag >= 0]:
        imaginary = f"+-{pole.imag:.5g}" if pole.imag else ""
        lines.append(f"{pole.real:>12.5g} {imaginary:>14} {-pole.real / (abs(pole) or 1):>9.3g}")
    return "\n".join(lines)


def _runs(study: Study) -> str:
    runs, t = study.runs, study.brief.timepts
    rows = {f"RMS of {name}": [study.rms(run, name) for run in runs.values()] for name in study.watch}
    for name in study.regulator.inputs:
        rows[f"peak of {name}"] = [abs(study.deviation(run, name)).max() for run in runs.values()]
    width = max(map(len, rows))
    lines = [
        f"Nonlinear model, change from the operating point (RMS from {study.brief.after:g} s to {t[-1]:g} s)",
        " " * width + "".join(f"{name:>14}" for name in runs),
        *(f"{label:<{width}}" + "".join(f"{value:>14.3g}" for value in row) for label, row in rows.items()),
        *(f"{name}: {run.message}" for name, run in runs.items() if not run.success),
    ]
    return "\n".join(lines)
