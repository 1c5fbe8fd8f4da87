"""Draws two-link-arm.png beside this file: the bundled arm, and its design against PD."""

from pathlib import Path

import matplotlib.pyplot as plt

import flexctl as fc
from flexctl.files.models.design_table import read_spec
from flexctl.files.models.model_file import read_document
from flexctl.studies.pipeline import BASELINE, CLOSED, Study

arm = fc.load_model("two-link-arm")
study = Study(arm, read_spec(*read_document("two-link-arm"), arm))

plt.rcParams["font.size"] = 9
figure, (left, right) = plt.subplots(1, 2, figsize=(8, 2.4), width_ratios=(2, 3), layout="constrained")
fc.mode_plot(study.lin, [4], ax=left)
left.set_title(f"Mode {left.get_title()}", size="medium")
for label, name, color in (("PD on the joints", BASELINE, "C1"), ("LQG on 10 states", CLOSED, "C0")):
    run = study.runs[name]
    right.plot(run.time, 1e3 * study.deviation(run, "tip_y"), color, label=label, lw=1.2)
right.set(xlabel="Time [s]", ylabel="Tip height [mm]", xlim=(0, 3))
right.set_title("The nonlinear model after a blow to its base", size="medium")
right.legend(frameon=False)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=100)
