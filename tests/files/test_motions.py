"""CSV as people save it gives the clean file's motions, or a message that names the cause."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import mechanisms

import flexctl as fc

T, Q, X = [0, 0.25, 1, 1.125], [0, 45.5, -90, 1234.5], [1, 2.5, 3, 4]
CLEAN = "t [s],q1 [deg],x [mm]\n0,0,1\n0.25,45.5,2.5\n1,-90,3\n1.125,1234.5,4\n"
HEADER, BODY = CLEAN.split("\n", 1)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
QUOTED = "\n".join('"' + line.replace(";", '","') + '"' for line in GERMAN.splitlines())
FORMS = {
    "clean": CLEAN,
    "decimal commas": GERMAN,
    "quoted decimal commas": QUOTED,
    "thousands": GERMAN.replace("1234", "1.234"),
    "thin spaces": GERMAN.replace("1234", "1\u202f234").replace("-", "\u2212"),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "padded": CLEAN.replace(",", " , "),
    "bars": CLEAN.replace(",", "|"),
    "stated separator": "sep=;\n" + GERMAN,
    "titles": "Test 12, rig 3;;\nRate;100;200\n;;\n\n" + GERMAN + ";;\n\n",
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "a column of remarks": CLEAN.replace("mm]", "mm],note").replace("2.5", '2.5,"hit, twice"'),
    "capitals": CLEAN.upper(),
    "numpy": "# made by a script\n# " + CLEAN.replace(",", " "),
    "remarks": f"{HEADER}\n# start\n{BODY}# end\n",
    "row of units": "Time,q1,x\ns,deg,mm\n" + BODY,
    "row of bracketed units": "Time,q1,x\n[s],[°],(mm)\n" + BODY,
    "round brackets": "Time (s),q1 (°),x(mm)\n" + BODY,
    "slashes": "Zeit / s,q1/deg,x in mm\n" + BODY,
    "pandas": "".join(f"{i - 1 if i else ''},{line}\n" for i, line in enumerate(CLEAN.splitlines())),
    "time last": "x [mm],q1 [deg],time_ms\n" + "".join(f"{x},{q},{t * 1000:E}\n" for t, q, x in zip(T, Q, X)),
}


@pytest.fixture
def load(tmp_path):
    def load(text, *model, saved_as="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(saved_as))
        return fc.load_motions(tmp_path / "a.csv", *model, **options)

    return load


def check(motions):
    assert len(motions) == 2
    assert_allclose(motions.time, T)
    assert_allclose([motions["q1"](T), motions["x"](T)], [np.radians(Q), np.array(X) / 1000], atol=1e-14)


@pytest.mark.parametrize("form", FORMS)
def test_forms(load, form):
    check(load(FORMS[form]))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"])
def test_encodings(load, encoding, newline):
    text = "Prüfstand\n" + GERMAN.replace("deg", "°")
    check(pickle.loads(pickle.dumps(load(text.replace("\n", newline), saved_as=encoding))))


def test_a_name_in_an_unknown_code_page(load):
    text = CLEAN.replace("q1", "угол")
    with pytest.warns(fc.FlexctlWarning, match="encoding="):
        load(text, saved_as="cp1251")
    assert list(load(text, saved_as="cp1251", encoding="cp1251")) == ["угол", "x"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t;q\n0;1,250\n1;2,500\n", "line 2: '1,250' in column 'q' may have decimals or thousands"),
        ("t;q\n0;1.250\n1;2.500\n", "Give decimal="),
        ("t;q\n0;1.25\n1;2,5\n", "mixes decimal points"),
        ("t,q\n0,0,1,5\n0,1,2,5\n", "line 2: it has 4 cells"),
        (BODY, "no header"),
        (CLEAN.replace("t [s]", "a"), "give time="),
        (CLEAN.replace("45.5", ""), "line 3: column 'q1 .deg.' is empty"),
        (CLEAN.replace("45.5", "nan"), "line 3: column 'q1 .deg.' holds 'nan'"),
        (CLEAN.replace("0,0,1", "0,x,y"), "line 2: column 'q1 .deg.' holds 'x'"),
        (CLEAN.replace("0,0,1", "#N/A,0,1"), "line 2"),
        (CLEAN.replace("0,0,1", "?,?,?"), "line 2"),
        (CLEAN.replace("45.5", "1e999"), "no measurement"),
        (CLEAN + "Total,5,6\n", "line 6"),
        (CLEAN.replace("0.25", "1"), "line 4: the time goes from 1 s to 1 s"),
        (CLEAN.replace("0.25", "12:00:01"), "not by the clock"),
        (CLEAN.replace("deg", "grad"), "'grad' is unknown"),
        (CLEAN.replace("deg", "nm"), "'nm' may be"),
        (CLEAN.replace("[s]", "[mm]"), "time"),
        (CLEAN.replace("x [mm]", "q1"), "2 columns are named 'q1'"),
        (CLEAN.replace("x [mm]", ""), "line 2: it has 3 cells"),
        ("t,q\n0,1\n", "only one row"),
        ("", "no row of numbers"),
        ("PK\3\4", "workbook"),
    ],
)
def test_what_is_ambiguous_or_wrong(load, text, message):
    with pytest.raises(fc.ModelError, match=message):
        load(text)


def test_options_settle_what_is_ambiguous(load):
    text = "n;q [nm];note\n0;1,250;a\n1;2,500;b\n"
    for decimal, value in {",": 1.25e-9, ".": 1.25e-6}.items():
        motions = load(text, time="n", columns={"lift": "q"}, units={"q": 1e-9}, decimal=decimal)
        assert motions["lift"](0) == pytest.approx(value)


def test_a_model_gives_the_spelling_and_checks_the_units(load):
    arm = mechanisms.arm()
    text = CLEAN.upper().replace("Q1", "ELBOW").replace("X [MM]", "BASE [NM]")
    motions = load(text, arm)
    assert list(motions) == ["elbow", "base"]
    assert motions["base"](0) == pytest.approx(1e-9)
    assert load("t,tau1 [nm]\n0,2\n1,3", arm)["tau1"](0) == 2
    assert load("t,axis G\n0,2\n1,3")["axis G"](0) == 2
    for old, new, message in [
        ("DEG", "mm", "is no angle"),
        ("ELBOW", "elbw", "mean 'elbow'"),
        ("NM", "g", "integrate"),
    ]:
        with pytest.raises(fc.ModelError, match=message):
            load(text.replace(old, new), arm)


def test_an_accelerogram_moves_a_joint(load):
    t = np.sort(np.r_[0, np.random.default_rng(0).uniform(0, 1, 300), 1])
    text = "time,x [g]\n" + "".join(f"{a:.17g},{np.sin(6 * a) / 9.80665:.17g}\n" for a in t)
    model = mechanisms.oscillator(omega=0.0, mass=2.0)
    motions = load(text, model, integrate=True)
    assert_allclose(motions["x"](t), t / 6 - np.sin(6 * t) / 36, atol=1e-7)
    assert_allclose(fc.simulate(model, t[:-1], motion=motions).forces["x"], 2 * np.sin(6 * t[:-1]), atol=1e-5)
