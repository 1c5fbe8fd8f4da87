"""flexctl plant"""

from __future__ import annotations

from argparse import Namespace

from ..errors import ModelError
from ..plots.plant import reduction_plot
from .job import Job, point_table, show
from .output import PICTURES, data_file, figure_file, target, wrote

_SIZES = ("order", "tolerance", "bandwidth")
_MOST_DRAWN = 3


def run(arguments: Namespace) -> None:
    output, picture = target(arguments.output, (".flexctl", ".mat")), target(arguments.plot, PICTURES)
    job = Job(arguments)
    given = {key: value for key in (*_SIZES, "method") if (value := getattr(arguments, key)) is not None}
    asked = dict(job.spec.steps.get("reduce", {}))
    # What the command line gives replaces all that would contradict it in the file.
    dropped = ["order", "tolerance"] * bool(given.keys() & set(_SIZES))
    if given.get("method", asked.get("method", "modal")) != asked.get("method", "modal"):
        dropped += ["select", "static"]
    elif dropped and not isinstance(asked.get("select"), str):
        dropped += ["select"]
    asked = {key: value for key, value in asked.items() if key not in dropped}
    if asked | given:
        job.change("reduce", asked | given)
    elif picture:
        raise ModelError("--plot compares a reduced plant with the full one. Give --order too.")
    with job.located():
        study = job.study()
        plant = study.plant
        show(point_table(study.op), *plant._tables())
    if output:
        data_file(output, plant)
        wrote(output)
    if picture:
        outputs, inputs = (study.trial.watch or plant.output_labels)[:_MOST_DRAWN], plant.input_labels[:_MOST_DRAWN]
        figure_file(picture, reduction_plot, plant, outputs=outputs, inputs=inputs, title=job.title)
