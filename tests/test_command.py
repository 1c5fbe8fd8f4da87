"""Model files and `flexctl design`."""

import subprocess
import sys

import control as ct
import mechanisms
import numpy as np
import pytest
from numpy.testing import assert_allclose

import flexctl as fc
from flexctl.cli import main
from flexctl.files.design_table import read_brief
from flexctl.files.model_file import BUNDLED, read_document
from flexctl.simulation.study import CLOSED, Study

ARM = (BUNDLED / "two-link-arm.toml").read_text()
POSE = {"shoulder": 1.0, "elbow": -0.8}


def stiffness(model):
    lin = fc.linearize(model, fc.equilibrium(model, joints=POSE))
    return np.array([lin.M0, lin.D0, lin.K0, lin.G0])


def test_the_bundled_arm_is_the_python_one():
    assert_allclose(stiffness(fc.load_model("two-link-arm")), stiffness(mechanisms.arm(damping=1e-4)), atol=1e-12)


def test_the_bundled_design_beats_pd():
    model = fc.load_model("two-link-arm")
    study = Study(model, read_brief(*read_document("two-link-arm")))
    op, t = study.op, study.brief.timepts
    assert study.plant.nstates <= 12
    assert study.controller.input_labels == ["q1", "q2", "w1", "w2", "strain1", "strain2"]
    pd = ct.ss(
        [], [], [], [[-400, 0, -20, 0], [0, -150, 0, -5]], inputs=["q1", "q2", "w1", "w2"], outputs=["tau1", "tau2"]
    )
    inputs = {"tau1": op.inputs["tau1"] + 400, "tau2": op.inputs["tau2"] - 120, "push": lambda t: 200 * (t < 0.05)}

    def score(run):
        tip = np.hypot(*(run.outputs[name] - op.outputs[name] for name in ("tip_x", "tip_y")))
        peaks = [abs(run.inputs[name] - op.inputs[name]).max() for name in ("tau1", "tau2")]
        return np.array([np.sqrt(np.mean(tip[t >= 1.05] ** 2)), *peaks])

    ratios = score(study.runs[CLOSED]) / score(fc.simulate(model, t, pd, inputs, start=op))
    assert (ratios <= [0.1, 2, 2]).all()


def test_design_command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["design", "two-link-arm"]) == 0
    printed = capsys.readouterr().out
    assert "30.8398" in printed
    assert "Closed-loop poles" in printed
    assert (tmp_path / "two-link-arm-design" / "design.png").read_bytes().startswith(b"\x89PNG")


def test_an_unstable_design_fails_but_draws(tmp_path, capsys):
    (tmp_path / "a.toml").write_text(ARM.replace("tau2 = 1 }", "tau2 = 300 }").replace("= 2e-3", "= 1e-5"))
    with pytest.warns(fc.FlexctlWarning, match="spills over"):
        Study(fc.load_model(tmp_path / "a.toml"), read_brief(*read_document(tmp_path / "a.toml")))
    done = subprocess.run(
        [sys.executable, "-m", "flexctl", "design", "a.toml", "-o", "out"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "unstable on the full plant" in done.stderr
    assert "Traceback" not in done.stderr
    assert (tmp_path / "out" / "design.png").exists()


def test_help_imports_no_numerics():
    code = "import sys, flexctl.cli; flexctl.cli._parser().format_help(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_every_public_name_loads():
    assert {name for names in fc._HOMES.values() for name in names.split()} == set(fc.__all__)
    assert all(getattr(fc, name).__doc__ for name in fc.__all__)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_files_as_editors_save_them(tmp_path, encoding, newline):
    (tmp_path / "arm.toml").write_text(ARM + "# é", encoding=encoding, newline=newline)
    assert_allclose(stiffness(fc.load_model(tmp_path / "arm.toml")), stiffness(fc.load_model("two-link-arm")))


def test_sections_from_a_material(tmp_path):
    text = """format = 1
        [material.steel]
        E = 2e11
        density = 7800
        [[part]]
        type = "beam"
        name = "tip"
        parent = "ground"
        to = [1, 0, 0]
        section = { shape = "circle", material = "steel", diameter = 0.01, shear = false, rotary = false }
    """
    (tmp_path / "rod.toml").write_text(text)
    omega = fc.linearize(fc.load_model(tmp_path / "rod.toml")).modes(1).omega[0]
    assert omega == pytest.approx(3.51602 * 0.0025 * (2e11 / 7800) ** 0.5, rel=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("stiffness = 2e4", "stifness = 2e4", "[[part]] 1: unknown key 'stifness'. Did you mean 'stiffness'?"),
        ('type = "slider"', 'type = "slide"', "Did you mean 'slider'?"),
        ("mass = 20", "mass = -20", "[[part]] 2: body on 'base': mass is negative"),
        ("mass = 20", 'mass = "20"', "mass is '20'. Give a number"),
        ('section = "link"', 'section = "lnk"', "Did you mean 'link'?"),
        ("format = 1", "format = 99", "Upgrade flexctl"),
        ("format = 1", "", "Begin the file with"),
        ("planar = true", "planar = yes", "not valid TOML"),
        ("order = 10", "ordr = 10", "[design.reduce]: unknown key 'ordr'"),
        ("tip_x = 0.001", "tipx = 0.001", "Did you mean 'tip_x'?"),
    ],
)
def test_mistakes_in_a_file(tmp_path, capsys, old, new, message):
    (tmp_path / "arm.toml").write_text(ARM.replace(old, new))
    assert main(["design", str(tmp_path / "arm.toml"), "-o", str(tmp_path / "out")]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_missing_file(capsys):
    assert main(["design", "two-link-am"]) == 1
    assert "Did you mean 'two-link-arm'?" in capsys.readouterr().err
