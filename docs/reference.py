"""Writes reference.md from the package's docstrings. Run it after a change to the public names."""

import inspect
import re
from pathlib import Path

import flexctl as fc

TOPICS = {
    "model": "Models",
    "analysis": "Analysis",
    "plant": "Plants",
    "design": "Design",
    "simulation": "Simulation",
    "studies": "Studies",
    "files": "Files",
    "plots": "Pictures",
    "errors": "Errors",
}


def call(name, function):
    shown = []
    for p in inspect.signature(function).parameters.values():
        if p.kind is p.KEYWORD_ONLY and "*" not in shown:
            shown.append("*")
        stars = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "")
        shown.append(stars + p.name + ("" if p.default is p.empty else f"={p.default!r}"))
    return f"{name}({', '.join(part for part in shown if part != 'self')})"


def summary(thing):
    text = " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())
    # Outside code, these would be read as Markdown.
    return "".join(p if p.startswith("`") else re.sub(r"([*<|])", r"\\\1", p) for p in re.split("(`[^`]*`)", text))


def members(cls):
    """Its own methods and properties, not those of python-control or of Python."""
    found = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("flexctl"):
            found |= {name: item for name, item in vars(base).items() if not name.startswith("_")}
    for name in found:
        member = getattr(cls, name)
        if inspect.isroutine(member) and not hasattr(member, "attrname"):
            yield f"  - `.{call(name, member)}`: {summary(member)}"
        elif isinstance(member, property) or hasattr(member, "attrname"):
            yield f"  - `.{name}`: {summary(member)}"


def entry(name):
    thing = getattr(fc, name)
    if not inspect.isclass(thing):
        return [f"- **`{call(name, thing)}`**: {summary(thing)}"]
    made_by_users = name in MADE_BY_USERS
    return [f"- **`{call(name, thing) if made_by_users else name}`**: {summary(thing)}", *members(thing)]


MADE_BY_USERS = {"Model", "Material", "Section", "Sampled", "SecondOrder", "Controller", "Schedule", "Shaper"}


def page():
    lines = [
        "# Reference",
        "",
        "Every public name, as `flexctl.name`. `help(name)` has the whole of each description, with the attributes of",
        "the results. Classes shown without arguments are results, or have constructors below them. Anything not",
        "listed here is private. `python docs/reference.py` writes this page.",
    ]
    for package, title in TOPICS.items():
        names = [name for name in fc.__all__ if getattr(fc, name).__module__.split(".")[1] == package]
        lines += ["", f"## {title}", ""]
        lines += [line.rstrip(": ") for name in sorted(names, key=str.casefold) for line in entry(name)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_suffix(".md").write_text(page())
