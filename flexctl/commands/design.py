"""flexctl design"""

from __future__ import annotations

import io
from argparse import Namespace
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..display import Table
from ..errors import DesignError, FlexctlError, ModelError, SolveError, warn
from ..plant.summary import pole_table
from ..plots.design import design_figure, modes_figure
from ..plots.page import element, image, page, player
from ..studies.pipeline import CLOSED, Study
from .job import Job, mode_table, point_table, show
from .output import data_file, staged, wrote

_MODES_SHOWN = 8
_C_FILES = ("controller.c", "controller.h")


def run(arguments: Namespace) -> None:
    job = Job(arguments)
    if not job.spec.has_controller or job.spec.trial.duration is None:
        lacks = (
            "[design.simulate]" if job.spec.has_controller else "a controller, as in [design.lqr] and [design.kalman]"
        )
        raise ModelError(f"{job.where}: it needs {lacks}. `flexctl new two-link-arm` writes a file to copy from.")
    folder = Path(arguments.output or f"{job.name}-design")
    if folder.exists() and not folder.is_dir():
        raise ModelError(f"{folder}: this is a file. Name a folder with -o.")
    with job.located():
        study = job.study()
        linear = [point_table(study.op), mode_table(study, _MODES_SHOWN), study.plant._tables()[0]]
        show(*linear)
        poles = pole_table("Closed-loop poles on the full plant", study.check.poles, _MODES_SHOWN)
        design = [_controller_table(study), poles, *study.check._tables()]
        show(*design)
        runs = _run_table(study)
        show(runs)
    failure = _failure(study)

    with staged(folder, outdated=_C_FILES) as draft:
        picture, count = _png(design_figure(study, job.name)), len(linear[1].rows)
        (draft / "design.png").write_bytes(picture)
        data_file(draft / "run.csv", study.runs[CLOSED])
        # A controller that fails is not handed over as code.
        for suffix in (".flexctl", ".mat", *[".c"] * bool(study.controller.dt and not failure)):
            data_file(draft / f"controller{suffix}", study.controller)
        blocks = [
            element("h2", "The closed loop on the nonlinear model"),
            player("design", study.recorded_run(CLOSED, study.runs[CLOSED])),
            runs.html(),
            image(picture, "The runs, the Bode plot of the full and the reduced plant, and the Hankel values"),
            *_section("The controller on the full plant", design),
            *_section("The plant", linear),
            *([image(_png(modes_figure(study, count)), "The mode shapes")] if count else []),
            *_section("The model", job.model._tables()),
            element("footer", f"Made by flexctl {version('flexctl')} from {Path(job.where).name}."),
        ]
        # The warnings come first in the page, but last here, so that none is missed.
        verdict = _verdict(failure, arguments.warnings)
        head = [element("p", verdict, "bad" if failure else "warning" if arguments.warnings else "good")]
        head += [element("p", f"Warning: {text}", "warning") for text in arguments.warnings]
        (draft / "report.html").write_text(page(job.name, head + blocks), encoding="utf-8")
        others = sorted(path.name for path in draft.iterdir() if path.name != "report.html")
    wrote(f"{folder / 'report.html'}, with {', '.join(others)}")
    if failure:
        raise failure
    print(verdict)


def _failure(study: Study) -> FlexctlError | None:
    for name, result in study.runs.items():
        if not result.success and (name != CLOSED or not study.check.stable):
            warn(f"{name}: {result.message}")
    if not study.check.stable:
        return DesignError(
            "the closed loop is unstable on the full plant. Keep more states, or make the controller slower."
        )
    study.warn_of_poor_runs()
    closed = study.runs[CLOSED]
    return None if closed.success else SolveError(f"the closed loop fails on the nonlinear model: {closed.message}")


def _verdict(failure: FlexctlError | None, warnings: list[str]) -> str:
    if failure:
        return f"The design fails: {failure}"
    count = {0: "no warnings", 1: "1 warning"}.get(len(warnings), f"{len(warnings)} warnings")
    return f"The closed loop is stable on the full linear plant, with {count}."


def _controller_table(study: Study) -> Table:
    controller = study.controller
    rows = [("reads", ", ".join(controller.input_labels)), ("drives", ", ".join(controller.output_labels))]
    timing = f"sampled every {controller.dt:g} s" if controller.dt else "continuous"
    return Table(f"Controller of {controller.nstates} states, {timing}", (), rows)


def _run_table(study: Study) -> Table:
    runs, trial = study.runs, study.trial
    rows: list[list[Any]] = [
        [f"RMS of {name}", *(study.rms(run, name) if run.success else "failed" for run in runs.values())]
        for name in study.watch
    ]
    for name in study.controller.output_labels:
        rows.append([f"peak of {name}", *(abs(study.deviation(run, name)).max() for run in runs.values())])
    title = f"Nonlinear model: change from the operating point (RMS from {trial.after:g} s to {trial.duration:g} s)"
    note = "An output that has a set point is measured from that." * any(
        f"{n}_ref" in trial.inputs for n in study.watch
    )
    return Table(title, ("", *runs), rows, note, digits=3)


def _section(title: str, tables: Iterable[Table]) -> list[str]:
    return [element("h2", title), *(table.html() for table in tables)]


def _png(figure: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=120)
    return buffer.getvalue()
