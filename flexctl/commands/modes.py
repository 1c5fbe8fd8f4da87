"""flexctl modes"""

from __future__ import annotations

from argparse import Namespace

from ..plots.mechanism import mode_plot
from .job import Job, mode_table, point_table, show
from .output import PICTURES, figure_file, target

_MOST_DRAWN = 24


def run(arguments: Namespace) -> None:
    picture, job = target(arguments.plot, PICTURES), Job(arguments)
    with job.located():
        study = job.study()
        modes = mode_table(study, arguments.count)
        show(point_table(study.op), modes)
        if picture:
            figure_file(picture, mode_plot, study.lin, min(len(modes.rows), _MOST_DRAWN) or None, title=job.title)
