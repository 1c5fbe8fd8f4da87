"""Reads a URDF's links and joints, checked, as a tree."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ... import checks
from ...errors import ModelError, listing, require_known, suggestion
from ...numerics.linalg import Array
from ..text import Text
from .inertia import Inertia
from .xml_tree import Tag, parse_xml

MOST_LINKS = 2000
_KINDS = ("revolute", "continuous", "prismatic", "fixed", "planar", "floating")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_MOMENTS = ("ixx", "ixy", "ixz", "iyy", "iyz", "izz")
# What is read in each element, or passed over on purpose. Simulators add their own, so only near misses are errors.
_CHILDREN = {
    "robot": ("link", "joint"),
    "link": ("inertial", "visual", "collision"),
    "inertial": ("origin", "mass", "inertia"),
    "joint": ("origin", "parent", "child", "axis", "dynamics", "mimic", "limit"),
}
_ATTRIBUTES = {
    "origin": ("xyz", "rpy"),
    "axis": ("xyz",),
    "mimic": ("joint", "multiplier", "offset"),
    "mass": ("value",),
    "inertia": _MOMENTS,
}


@dataclass(frozen=True)
class Link:
    name: str
    where: str
    inertia: Inertia  # in the link's own frame


@dataclass(frozen=True)
class Joint:
    name: str
    where: str
    kind: str
    parent: str
    child: str
    rotation: Array  # of the child's frame in the parent's
    position: Array
    axis: Array  # in the child's frame
    damping: float
    mimic: tuple[str, float, float] | None


@dataclass(frozen=True)
class Robot:
    root: str
    links: dict[str, Link]
    joints: list[Joint]  # each after the one that carries it


def read_robot(where: str, text: Text) -> Robot:
    top = parse_xml(where, text)
    _refuse_xacro(where, top)
    if top.name != "robot":
        fix = {"sdf": "Convert the SDF file to URDF.", "mujoco": "Convert the MJCF file to URDF."}
        raise ModelError(f"{where}: it begins with <{top.name}>, not <robot>. {fix.get(top.name, 'Give a URDF.')}")
    if not 0 < len(top.all("link")) <= MOST_LINKS:
        raise ModelError(f"{where}: it has {len(top.all('link'))} links. A URDF needs from 1 to {MOST_LINKS}.")
    _check_spelling(where, top)
    links = {name: _link(at, name, tag) for name, (at, tag) in _by_name(where, top, "link").items()}
    joints = [_joint(at, name, tag, links) for name, (at, tag) in _by_name(where, top, "joint").items()]
    text.vouch_for(where, [*links, *(joint.name for joint in joints)])
    return _tree(where, links, joints)


def _refuse_xacro(where: str, top: Tag) -> None:
    """Expanded files keep the namespace, and `$(find ...)` in the paths of meshes; neither matters."""
    tags = [(top, True)]
    while tags:
        tag, is_read = tags.pop()
        sign = f"<{tag.name}>" if tag.name.startswith("xacro:") or (tag.name == "macro" and is_read) else None
        for value in tag.attributes.values() if is_read and tag is not top else ():
            sign = repr(value) if "${" in value or "$(" in value else sign
        if sign:
            raise ModelError(
                f"{where}, line {tag.line}: this is an unexpanded xacro file ({sign:.60}). Expand it first, "
                "as in: xacro robot.urdf.xacro > robot.urdf"
            )
        read = {*_CHILDREN.get(tag.name, ()), "macro"} - {"visual", "collision", "limit"}
        tags += [(child, is_read and child.name in read) for child in reversed(tag.children)]


def _check_spelling(where: str, tag: Tag) -> None:
    def near(word: str, known: Collection[str]) -> bool:
        return word not in known and bool(difflib.get_close_matches(word.lower(), known, 1, 0.8))

    at = f"{where}, line {tag.line}"
    for key in tag.attributes:
        if tag.name in _ATTRIBUTES and key not in _ATTRIBUTES[tag.name] and ":" not in key:
            hint = suggestion(key, _ATTRIBUTES[tag.name], "attribute")
            raise ModelError(f"{at}: <{tag.name}> has the unknown attribute {key!r}. {hint}")
        if tag.name == "dynamics" and near(key, ["damping"]):
            raise ModelError(f"{at}: <dynamics> has the unknown attribute {key!r}. Did you mean 'damping'?")
    known = _CHILDREN.get(tag.name, ())
    for child in tag.children if known else ():
        if child.name in known:
            _check_spelling(where, child)
        elif tag.name == "link" and child.name in ("mass", "inertia"):
            raise ModelError(f"{where}, line {child.line}: <{child.name}> counts only in an <inertial>. Put it in one.")
        elif tag.name == "inertial" or near(child.name, known):
            hint = suggestion(child.name, known, "element")
            raise ModelError(f"{where}, line {child.line}: unknown element <{child.name}> in <{tag.name}>. {hint}")


def _by_name(where: str, top: Tag, kind: str) -> dict[str, tuple[str, Tag]]:
    found: dict[str, tuple[str, Tag]] = {}
    for tag in top.all(kind):
        name = _attribute(f"{where}, line {tag.line}", tag, "name")
        at = f"{where}, line {tag.line}, {kind} {name!r}"
        if name in found:
            raise ModelError(f"{at}: line {found[name][1].line} has this name too. Give each {kind} its own.")
        found[name] = at, tag
    return found


def _link(where: str, name: str, tag: Tag) -> Link:
    if (inertial := _child(where, tag, "inertial")) is None:
        return Link(name, where, Inertia.none())
    mass = checks.nonnegative(where, "mass", _numbers(where, _needed(where, inertial, "mass"), "value", 1)[0])
    moments = _needed(where, inertial, "inertia")
    xx, xy, xz, yy, yz, zz = (_numbers(where, moments, key, 1)[0] for key in _MOMENTS)
    tensor = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return Link(name, where, Inertia(mass, np.zeros(3), tensor).moved(*_origin(where, inertial)))


def _joint(where: str, name: str, tag: Tag, links: Collection[str]) -> Joint:
    kind = checks.choice(where, "type", _attribute(where, tag, "type"), _KINDS)
    parent, child = (_attribute(where, _needed(where, tag, side), "link") for side in ("parent", "child"))
    for link in (parent, child):
        if link not in links:
            require_known(where, link, links, "link")
    axis, damping, mimic = np.array([1.0, 0, 0]), 0.0, None
    if kind not in ("fixed", "floating") and (given := _child(where, tag, "axis")):
        axis = np.array(checks.direction(where, "axis", _numbers(where, given, "xyz", 3, "1 0 0"), 3))
    if kind != "fixed":
        damping = checks.nonnegative(
            where, "damping", _numbers(where, _child(where, tag, "dynamics"), "damping", 1, "0")[0]
        )
        if given := _child(where, tag, "mimic"):
            ratio, offset = _numbers(where, given, "multiplier", 1, "1"), _numbers(where, given, "offset", 1, "0")
            mimic = _attribute(where, given, "joint"), ratio[0], offset[0]
    return Joint(name, where, kind, parent, child, *_origin(where, tag), axis, damping, mimic)


def _tree(where: str, links: dict[str, Link], joints: list[Joint]) -> Robot:
    carrier: dict[str, Joint] = {}
    carried: dict[str, list[Joint]] = {name: [] for name in links}
    for joint in joints:
        if carrier.setdefault(joint.child, joint) is not joint:
            raise ModelError(
                f"{joint.where}: link {joint.child!r} is already the child of {carrier[joint.child].name!r}. "
                "A URDF is a tree: close the loop after loading, with a joint's child= or a weld."
            )
        carried[joint.parent].append(joint)
    roots = [name for name in links if name not in carrier]
    if len(roots) > 1:
        raise ModelError(f"{where}: no joint ties the links {listing(roots)} together. A URDF has one root: join them.")
    ordered, waiting = [], carried[roots[0]][::-1] if roots else []
    while waiting:
        ordered.append(waiting.pop())
        waiting += carried[ordered[-1].child][::-1]
    if len(ordered) < len(joints):
        reached = {joint.name for joint in ordered}
        loop = listing(joint.name for joint in joints if joint.name not in reached)
        raise ModelError(f"{where}: the joints {loop} form a loop, but a URDF is a tree. Check their parents.")
    return Robot(roots[0], links, ordered)


def _origin(where: str, tag: Tag) -> tuple[Array, Array]:
    """Roll, pitch and yaw turn about the fixed x, y and z, in this order."""
    origin = _child(where, tag, "origin")
    xyz, rpy = (_numbers(where, origin, key, 3, "0 0 0") for key in ("xyz", "rpy"))
    return Rotation.from_euler("xyz", rpy).as_matrix(), np.array(xyz)


def _child(where: str, tag: Tag, name: str) -> Tag | None:
    found = tag.all(name)
    if any(other.attributes != found[0].attributes or other.children for other in found[1:]):
        raise ModelError(f"{where}: it has <{name}> twice, again in line {found[1].line}. Keep one.")
    return found[0] if found else None


def _needed(where: str, tag: Tag, name: str) -> Tag:
    if (child := _child(where, tag, name)) is None:
        raise ModelError(f"{where}: <{tag.name}> has no <{name}>. Add it.")
    return child


def _attribute(where: str, tag: Tag, key: str) -> str:
    if not tag.attributes.get(key, "").strip():
        raise ModelError(f'{where}: <{tag.name}> has no {key}. Add {key}="...".')
    return tag.attributes[key].strip()


def _numbers(where: str, tag: Tag | None, key: str, count: int, default: str = "") -> list[float]:
    text = default if tag is None or (default and key not in tag.attributes) else _attribute(where, tag, key)
    words = text.split()
    if tag and (len(words) != count or not all(_NUMBER.fullmatch(word) and abs(float(word)) < 1e100 for word in words)):
        wanted = "a number" if count == 1 else f"{count} numbers apart by spaces"
        raise ModelError(f"{where}: {key} of <{tag.name}> is {text!r:.80}. Give {wanted}, with a decimal point.")
    return [float(word) for word in words]
