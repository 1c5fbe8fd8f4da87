"""Random mechanisms, each of which can be built in any units and at any place.

`Case(seed)` draws one in reference units, in which lengths, masses and slow periods are near one. It is valid by
construction:

- Each joint is held, sprung or unloaded, and the loads are far below those that buckle it.
- Loops are drawn, and stay, far from their dead centres.
- Only joints and frames that carry a body have actuators or sensors, so the plant is proper.
- The loads are conservative, so a lead on each of the driven joints gives a stable loop.

`print(case.script(units))` writes the calls that build it.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np

import flexctl as fc


@dataclass(frozen=True)
class Dimension:
    """The powers of length, mass and time."""

    length: int = 0
    mass: int = 0
    time: int = 0

    def __mul__(self, other):
        return Dimension(self.length + other.length, self.mass + other.mass, self.time + other.time)

    def __pow__(self, power):
        return Dimension(self.length * power, self.mass * power, self.time * power)

    def __truediv__(self, other):
        return self * other**-1

    def __call__(self, value):
        return Quantity(value, self)


ONE, LENGTH, MASS, TIME = Dimension(), Dimension(length=1), Dimension(mass=1), Dimension(time=1)
ACCELERATION = LENGTH / TIME**2
FORCE = MASS * ACCELERATION
MOMENT = FORCE * LENGTH
INERTIA = MASS * LENGTH**2


@dataclass(frozen=True)
class Quantity:
    value: object
    dimension: Dimension


@dataclass(frozen=True)
class Position:
    """Unlike a length, it moves with the mechanism's place."""

    value: np.ndarray


@dataclass(frozen=True)
class Units:
    """The metres, kilograms and seconds in one reference unit, and the mechanism's metres from the origin."""

    length: float = 1.0
    mass: float = 1.0
    time: float = 1.0
    distance: float = 0.0

    def of(self, dimension):
        return self.length**dimension.length * self.mass**dimension.mass * self.time**dimension.time

    def origin(self, dim):
        return self.distance * np.array([0.8, 0.6] if dim == 2 else [0.64, 0.48, 0.6])

    def __str__(self):
        return f"L={self.length:.2g} M={self.mass:.2g} T={self.time:.2g}" + " far" * bool(self.distance)


REFERENCE = Units()
MEMS = Units(1e-4, 1e-11, 1e-6)
HUGE = Units(100.0, 1e5, 100.0)
FAR = Units(distance=1e3)

# What `Case.kinds` can hold.
KINDS = {
    *("planar", "spatial", "gravity", "no gravity"),
    *("fixed base", "suspended base", "floating base", "shaken base"),
    *("chain", "branch", "four-bar", "slider-crank", "lattice", "portal", "beam in a loop"),
    *("beam", "hinge", "slider", "ball", "free", "offset", "point", "weld", "truss", "body", "load", "drive"),
    *("friction", "couple", "flexible_body", "telescope", "dh_chain", "actuator", "sensor"),
    *("order 1", "order 2", "order 3", "lumped", "rfem", "rotations only", "rigid beam", "massless beam"),
    *("rotary inertia", "no rotary inertia", "extensible", "inextensible", "shear"),
    *("rigid drive", "elastic drive", "locked wheel", "free wheel"),
    *("massless joint", "pendulum", "barely damped", "stiff mount", "stiff beam"),
    *("joint actuator", "force actuator", "moment actuator", "follower", "acceleration actuator"),
    *("joint sensor", "position sensor", "angle sensor", "gyro sensor", "accelerometer sensor", "strain sensor"),
    *("relative sensor", "derivative 1", "derivative 2"),
}


class Case:
    """The mechanism of one seed.

    Attributes
    ----------
    kinds : set
        Those of `KINDS` that it has.
    inputs, outputs : dict
        The `Dimension` of each actuator and each sensor.
    driven : list
        The joints that have the actuator `<joint>_effort` and the sensor `<joint>_reading`.
    variants : list
        The other `Units` in which to try it.
    """

    def __init__(self, seed):
        self.seed, self._rng = seed, np.random.default_rng(seed)
        self.kinds, self.inputs, self.outputs, self.driven = set(), {}, {}, []
        self.held, self.rates, self.constant, self.lock = {}, {}, {}, []
        self.calls, self.from_ground = [], {}
        self._bodies, self._beams, self._refinable, self._built = [], [], None, {}

        self.dim = self._pick(2, 3)
        self._at = {"site": np.zeros(self.dim)}
        base = self._pick("fixed", "fixed", "fixed", "suspended", "floating", "shaken")
        self.gravity = self._uniform(0.5, 3) if base != "floating" and self._chance(0.6) else 0.0
        self.kinds |= {"planar" if self.dim == 2 else "spatial", "gravity" if self.gravity else "no gravity"}
        self._damping = self._uniform(5e-4, 3e-3)
        if self._chance(0.12):
            self.kinds.add("barely damped")
            self._damping = self._pick(0.0, 1e-6)

        skeleton = self._pick(*[self._chain] * 4, self._four_bar, self._slider_crank, self._lattice, self._portal)
        end = skeleton(self._base(base))
        if not self.driven:
            end = self._link("arm", self._joint("elbow", end, "hinge", driven=True))
        self._accessories(end)
        self._signals(end)

        # The three scales are drawn apart, so that no product of them stays near one.
        between = Units(*(10 ** self._rng.uniform([-4, -11, -6], [2, 5, 2])).tolist())
        self.variants = [self._pick(MEMS, HUGE, between), FAR]

    def __repr__(self):
        return f"Case({self.seed})"

    def build(self, units=REFERENCE, fine=False):
        """With `fine`, one beam has so many elements that there are over 250 coordinates."""
        if (units, fine) not in self._built:
            self._built[units, fine] = Mechanism(self, units, fine)
        return self._built[units, fine]

    @property
    def can_be_refined(self):
        return self._refinable is not None

    def script(self, units=REFERENCE, fine=False):
        lines = [f"m = fc.Model(**{self._arguments(units)})"]
        for method, names, keywords in self._statements(units, fine):
            words = [repr(name) for name in names]
            for key, value in keywords.items():
                words.append(f"{key}=fc.Section(**{value})" if key == "section" else f"{key}={value!r}")
            lines.append(f"m.{method}({', '.join(words)})")
        lines.append(f"op = fc.equilibrium(m, **{self.setting(units)})")
        return "\n".join([*lines, f"lin = fc.linearize(m, op, lock={self.lock})"])

    def model(self, units=REFERENCE, fine=False):
        model = fc.Model(**self._arguments(units))
        for method, names, keywords in self._statements(units, fine):
            if "section" in keywords:
                keywords["section"] = fc.Section(**keywords["section"])
            getattr(model, method)(*names, **keywords)
        return model

    def setting(self, units=REFERENCE):
        """The keywords of `equilibrium`."""
        return self._converted({"joints": self.held, "rates": self.rates, "inputs": self.constant}, units)

    def _arguments(self, units):
        gravity = ACCELERATION(self._vector(0, -self.gravity, 0)) if self.gravity else None
        return {"planar": self.dim == 2, "gravity": self._converted(gravity, units)}

    def _statements(self, units, fine):
        site = "site" if units.distance else "ground"
        if units.distance:
            yield "offset", ["site", "ground"], {"to": units.origin(self.dim).tolist()}
        for method, names, keywords in self.calls:
            if fine and method == "beam" and names[0] == self._refinable[0]:
                keywords = keywords | {"elements": self._refinable[1]}
            yield method, [site if name == "site" else name for name in names], self._converted(keywords, units)

    def _converted(self, thing, units):
        if isinstance(thing, Quantity):
            return (np.asarray(thing.value) * units.of(thing.dimension)).tolist()
        if isinstance(thing, Position):
            return (thing.value * units.length + units.origin(self.dim)).tolist()
        if isinstance(thing, dict):
            return {key: self._converted(value, units) for key, value in thing.items()}
        if isinstance(thing, list):
            return [self._converted(value, units) for value in thing]
        return thing.tolist() if isinstance(thing, np.ndarray) else thing

    # Draws

    def _chance(self, probability):
        return self._rng.random() < probability

    def _pick(self, *options):
        return options[self._rng.integers(len(options))]

    def _uniform(self, low, high):
        return float(self._rng.uniform(low, high))

    def _about(self, value):
        return value * self._uniform(0.7, 1.4)

    def _vector(self, x, y, z):
        return np.array([x, y, z][: self.dim], dtype=float)

    def _near(self, x, y, z=0.0):
        return self._vector(x, y, z) + self._rng.uniform(-0.06, 0.06, self.dim)

    def _direction(self):
        # Along the axes, couplings vanish exactly, which leaves modes out of the signals' reach.
        if self._chance(0.3):
            return np.eye(self.dim)[self._rng.integers(self.dim)]
        direction = self._rng.normal(size=self.dim)
        return direction / np.linalg.norm(direction)

    def _axis(self):
        """Of a rotation. In the plane there is no choice."""
        return self._direction() if self.dim == 3 else None

    def _z(self):
        return self._vector(0, 0, 1) if self.dim == 3 else None

    # Parts

    def _add(self, method, /, *names, **keywords):
        self.kinds.add(method)
        self.calls.append((method, names, {key: value for key, value in keywords.items() if value is not None}))

    def _frame(self, method, name, parent, /, **keywords):
        """A part whose frame lies at `to`, or else on its parent."""
        self._at[name] = keywords["to"].value if "to" in keywords else self._at[parent]
        self._add(method, name, parent, **keywords)
        return name

    def _offset(self, name, parent, to):
        return self._frame("offset", name, parent, to=Position(to))

    def _body(self, frame, mass=0.4, center=None):
        # No principal moment exceeds the sum of the other two.
        inertia = 0.1 * mass * self._rng.uniform(0.7, 1.4, 3)
        inertia = INERTIA(inertia if self.dim == 3 else inertia[2])
        center = None if center is None else Position(center)
        self._add("body", frame, mass=MASS(self._about(mass)), inertia=inertia, center=center)
        self._bodies.append(frame)
        return frame

    def _spring(self, dimension, stiffness, damping):
        """For a joint whose coordinate has this dimension."""
        per_unit = MOMENT / dimension**2
        return {"stiffness": per_unit(self._about(stiffness)), "damping": (per_unit * TIME)(self._about(damping))}

    def _section(self, extensible=False, stiffer=1.0, massless=False):
        bending = FORCE * LENGTH**2
        section = {"EIz": bending(self._about(120 * stiffer)), "damping": TIME(self._damping)}
        if self.dim == 3:
            # A round section has pairs of equal modes.
            section["EIy"] = section["EIz"] if self._chance(0.3) else bending(self._about(160 * stiffer))
            section["GJ"] = bending(self._about(100 * stiffer))
        if extensible := extensible or self._chance(0.5):
            section["EA"] = FORCE(self._about(3e4 * stiffer))
        if extensible and self._chance(0.4):
            self.kinds.add("shear")
            section |= {name: FORCE(self._about(1e4 * stiffer)) for name in ("GAy", "GAz")}
        if not massless:
            section["mass_per_length"] = (MASS / LENGTH)(self._about(0.8))
        if rotary := not massless and self._chance(0.5):
            section["rotary_inertia"] = (MASS * LENGTH)(self._about(2e-3) * np.array([2, 1, 1]))
        self.kinds.add("extensible" if extensible else "inextensible")
        self.kinds.add("rotary inertia" if rotary else "no rotary inertia")
        return section

    def _beam(self, name, parent, to, redundant=False):
        """A `redundant` beam is in a loop that leaves it no freedom, so it has to stretch."""
        options = {
            "order 1": {"order": 1},
            "order 2": {"order": 2},
            "order 3": {},
            "lumped": {"mass": "lumped"},
            "rfem": {"method": "rfem"},
            "massless beam": {},
        }
        if not redundant:
            options["rotations only"] = {"method": "rfem", "rotations_only": True}
            options["rigid beam"] = {"rigid": True}
            options["stiff beam"] = {}
        kind = self._pick(*options, "order 3", "order 3", "lumped")
        self.kinds.add(kind)
        stiffer = 10 ** self._uniform(4, 8) if kind == "stiff beam" else 1.0
        section = self._section(redundant, stiffer, massless=kind == "massless beam")
        elements = self._pick(2, 3) if self.dim == 2 else self._pick(1, 2)
        self._frame("beam", name, parent, to=Position(to), section=section, elements=elements, **options[kind])
        if kind != "rigid beam":
            self._beams.append((name, np.linalg.norm(to - self._at[parent])))
        if not self._refinable and kind in ("order 1", "order 2", "order 3", "lumped"):
            each = (2 if self.dim == 2 else 5) + ("EA" in section)
            self._refinable = name, 260 // each + 1
        return name

    def _solid(self, name, parent, to):
        """A flexible body from the matrices of a lattice girder, too stiff for its geometric stiffness to matter."""
        start = self._at[parent]
        across = np.linalg.svd((to - start)[None])[2][1:]
        corners = np.array(list(product((-0.1, 0.1), repeat=self.dim - 1))) @ across * [1, 0.8, 0.9][: self.dim]
        nodes = np.concatenate([start + share * (to - start) + corners for share in (0, 0.5, 1)])
        count, each = len(nodes), len(corners)
        stiffness = np.zeros((nodes.size, nodes.size))
        for i, j in combinations(range(count), 2):
            if j // each - i // each <= 1:
                stretch = np.zeros_like(nodes)
                stretch[j] = (nodes[j] - nodes[i]) / np.linalg.norm(nodes[j] - nodes[i])
                stretch[i] = -stretch[j]
                stiffness += self._about(2e6) * np.outer(stretch, stretch)
        self._at[name] = to
        self._add(
            "flexible_body",
            name,
            parent,
            mass=MASS(np.eye(nodes.size) * self._about(0.6) / count),
            stiffness=(FORCE / LENGTH)(stiffness),
            nodes=Position(nodes),
            attach=list(range(each)),
            interfaces={name: list(range(count - each, count))},
            modes=2,
            damping=TIME(max(self._damping, 1e-4)),
        )
        return name

    def _link(self, name, parent):
        to = self._at[parent] + self._uniform(0.5, 0.8) * self._direction()
        return self._body(self._pick(*[self._beam] * 6, self._offset, self._solid)(name, parent, to))

    def _joint(self, name, parent, kind, driven):
        if kind == "ball":
            return self._body(self._frame("ball", name, parent, **self._spring(ONE, 300, 0.5)))
        dimension, axis = (ONE, self._axis()) if kind == "hinge" else (LENGTH, self._direction())
        held = driven and self._chance(0.75)
        spring = self._spring(dimension, 0 if held else 300, self._pick(0, 0.5))
        self._body(self._frame(kind, name, parent, axis=axis, **spring))
        if driven:
            self._drive(name, dimension, travel=0.3 if held else None)
        if kind == "hinge" and self._chance(0.2):
            gear = self._frame("hinge", f"{name}_gear", parent, axis=self._axis())
            self._add("body", gear, inertia=INERTIA(self._about(0.01)))
            self._add("couple", gear, name, ratio=self._pick(-1, 1) * self._about(2))
        return name

    def _drive(self, joint, dimension, travel):
        """An actuator and its sensor. The joint is held within `travel` of the drawing, or else is sprung."""
        self.driven.append(joint)
        self._actuator(f"{joint}_effort", "joint", MOMENT / dimension, joint=joint)
        self._sensor(f"{joint}_reading", "joint", dimension, joint=joint)
        if travel is None:
            self.constant[f"{joint}_effort"] = (MOMENT / dimension)(self._pick(0, 1) * self._uniform(-2, 2))
        else:
            self.held[joint] = dimension(self._pick(0, 1, 1) * self._uniform(-travel, travel))
        if self._chance(0.35):
            elastic = self._chance(0.5)
            self.kinds.add("elastic drive" if elastic else "rigid drive")
            ratio = (ONE / dimension)(self._pick(-1, 1) * self._about(30))
            gear = self._spring(dimension, 800, 0.5) if elastic else {}
            self._add("drive", joint, inertia=INERTIA(self._about(1e-4)), ratio=ratio, **gear)
        if self._chance(0.25):
            effort, rate, level = MOMENT / dimension, dimension / TIME, self._about(0.2)
            static = effort(level * self._pick(1, 1.3))
            self._add("friction", joint, coulomb=effort(level), static=static, speed=rate(self._about(0.1)))

    def _actuator(self, name, label, dimension, **keywords):
        self.kinds.add(f"{label} actuator")
        self.inputs[name] = dimension
        self._add("actuator", name, **keywords)

    def _sensor(self, name, label, dimension, derivative=0, **keywords):
        self.kinds |= {f"{label} sensor", *[f"derivative {derivative}"] * bool(derivative)}
        self.outputs[name] = dimension / TIME**derivative
        self._add("sensor", name, derivative=derivative or None, **keywords)

    # Bases, and skeletons on them. Each returns the frame on which to go on.

    def _base(self, kind):
        self.kinds.add(f"{kind} base")
        if kind == "fixed":
            return "site"
        if kind == "shaken":
            self._frame("slider", "base", "site", axis=self._direction())
            self._actuator("shake", "acceleration", ACCELERATION, joint="base", kind="acceleration")
            # With this sensor, the base's position and rate are both states of the plant.
            self._sensor("floor", "joint", LENGTH, joint="base")
            return "base"
        suspension = {}
        if kind == "suspended":
            dimensions = [LENGTH] * self.dim + [ONE] * (2 * self.dim - 3)
            springs = [self._spring(dimension, 2000, 5) for dimension in dimensions]
            suspension = {key: [spring[key] for spring in springs] for key in ("stiffness", "damping")}
        return self._body(self._frame("free", "base", "site", **suspension), mass=5, center=self._near(0, 0))

    def _chain(self, base):
        self.kinds.add("chain")
        frames = [base]
        for i in range(1, 1 + self._pick(1, 2, 2, 3 if self.dim == 2 else 2)):
            parent = frames[-1]
            if i > 1 and self._chance(0.3):
                self.kinds.add("branch")
                parent = frames[-2]
            kind = self._pick("hinge", "hinge", "hinge", "slider", "ball", "clamp", "dh_chain", "telescope")
            if kind == "telescope":
                frames.append(self._telescope(f"link{i}", parent))
                continue
            if kind == "dh_chain":
                parent = self._dh_chain(f"joint{i}", parent)
            elif kind != "clamp":
                parent = self._joint(f"joint{i}", parent, kind, driven=self._chance(0.8))
            frames.append(self._link(f"link{i}", parent))
        return frames[-1]

    def _telescope(self, name, parent):
        length = self._uniform(0.5, 0.8)
        to = Position(self._at[parent] + length * self._direction())
        self._frame("telescope", name, parent, to=to, section=self._section(), stock=LENGTH(0.5), elements=2)
        self._beams.append((name, 0.7 * length))
        self._drive(name, LENGTH, travel=0.1)
        return self._body(name)

    def _dh_chain(self, name, parent):
        spatial, end = self.dim == 3, f"{name}_end"
        alpha, d, theta, a = spatial * self._uniform(-2, 2), spatial * 0.1, self._uniform(-2, 2), self._about(0.2)
        body = {"mass": MASS(self._about(0.4)), "center": LENGTH([a / 2, 0, 0]), "inertia": INERTIA(self._about(0.04))}
        table = [
            {"name": name, "alpha": alpha, "d": LENGTH(d), "theta": theta, **body},
            {"name": end, "a": LENGTH(a), "joint": "fixed"},
        ]
        self._add("dh_chain", f"{name}_chain", parent, table=table)
        self._at[end] = self._at[parent] + fc.dh_frames(self._converted(table, REFERENCE))[-1][: self.dim, 3]
        self._drive(name, ONE, travel=0.3)
        return end

    def _crank_and_rod(self, base, to):
        self.kinds.add("beam in a loop")
        self._body(self._frame("hinge", "crank", base, axis=self._z()))
        self._drive("crank", ONE, travel=0.15)
        pin = self._pick(self._offset, self._beam)("pin", "crank", self._near(0, 0.4))
        # In space, a spring keeps the rod from spinning between its two balls.
        spring = self._spring(ONE, 10, 0.1) if self.dim == 3 else {}
        self._body(self._frame("ball", "big_end", pin, **spring), mass=0.2)
        return self._body(self._beam("rod", "big_end", to))

    def _four_bar(self, base):
        self.kinds.add("four-bar")
        rod = self._crank_and_rod(base, self._near(0.9, 0.6))
        self._offset("pivot", base, self._near(1, 0))
        self._body(self._frame("hinge", "rocker", "pivot", axis=self._z()))
        self._pick(self._offset, self._beam)("lever", "rocker", self._at[rod])
        self._add("ball", "small_end", rod, child="lever")
        return rod

    def _slider_crank(self, base):
        self.kinds.add("slider-crank")
        rod = self._crank_and_rod(base, self._near(1, 0.1))
        self._offset("guide", base, self._at[rod])
        self._body(self._frame("slider", "piston", "guide", axis=self._near(1, 0)))
        self._add("ball", "small_end", rod, child="piston")
        return rod

    def _lattice(self, base):
        """A statically determinate truss of two nodes, with one ram. An arm is clamped to the base beside it."""
        self.kinds.add("lattice")
        feet = [(-0.5, 0, -0.3), (0.5, 0, -0.3), (0, 0, 0.6)][: self.dim]
        anchors = [self._offset(f"foot{i}", base, self._near(*foot)) for i, foot in enumerate(feet)]
        nodes = [("node1", (0, 0.7), anchors), ("node2", (0.9, 0.8), ["node1", *anchors[1:]])]
        for node, at, others in nodes:
            self._add("point", node, at=Position(self._near(*at)))
            self._add("body", node, mass=MASS(self._about(0.6)))
            for other in others:
                if (node, other) == ("node1", "foot0"):
                    self._add("truss", "ram", other, node, stiffness=0.0)
                    self._drive("ram", LENGTH, travel=0.05)
                else:
                    spring = self._spring(LENGTH, 1500, 1500 * self._damping) if self._chance(0.7) else {}
                    self._add("truss", f"{other}_{node}", other, node, **spring)
        end = self._link("arm", base)
        self._add("truss", "stay", "node2", self._offset("eye", end, self._near(0, 1.4)), **self._spring(LENGTH, 40, 1))
        return end

    def _portal(self, base):
        self.kinds |= {"portal", "beam in a loop"}
        corner = self._near(0.8, 0.6)
        self._body(self._beam("left", base, self._near(0, 0.6), redundant=True))
        self._body(self._beam("top", "left", corner, redundant=True))
        self._beam("right", self._offset("foot", base, self._near(0.8, 0)), corner, redundant=True)
        self._add("weld", "top", "right")
        return "top"

    # What any mechanism may carry

    def _accessories(self, end):
        carriers = list(self._bodies)
        # Even a rigid skeleton has a mode to keep and a mode to drop.
        for i in range(max(0, 2 - len(self._beams))):
            spring = self._spring(LENGTH, 100 * 9**i, 0.2 * 3**i)
            self._body(self._frame("slider", f"absorber{i}", end, axis=self._direction(), **spring), mass=0.2)
        if "floating base" not in self.kinds and self._chance(0.3):
            # In space, a moment that is fixed in the ground is not conservative.
            moment = MOMENT(self._uniform(-1, 1)) if self.dim == 2 else None
            self._add("load", end, force=FORCE(self._about(1.5) * self._direction()), moment=moment)
        if self._chance(0.2):
            self._wheel(self._pick(*carriers))
        if self._chance(0.2):
            self._pendulum(end)
        if self._chance(0.15):
            # A spring and a damper in series: the joint between them has no mass.
            self.kinds.add("massless joint")
            axis = self._direction()
            self._frame("slider", "series", end, axis=axis, **self._spring(LENGTH, 200, self._pick(0, 4)))
            self._body(self._frame("slider", "bob", "series", axis=axis, **self._spring(LENGTH, 200, 0.5)), mass=0.2)
        if self._chance(0.2):
            # Up to 1e10 times as stiff as the soft spring that it carries.
            self.kinds.add("stiff mount")
            stiffness = 10 * 10 ** self._uniform(5, 10)
            spring = self._spring(LENGTH, stiffness, 0.05 * stiffness**0.5)
            self._body(self._frame("slider", "mount", end, axis=self._direction(), **spring), mass=0.2)
            self._body(self._frame("hinge", "vane", "mount", axis=self._axis(), **self._spring(ONE, 10, 0.02)), 0.2)

    def _wheel(self, carrier):
        """Balanced and without friction, so that it spins steadily."""
        axis, polar = self._axis(), self._about(0.02)
        inertia = polar if axis is None else polar * (0.6 * np.eye(3) + 0.4 * np.outer(axis, axis))
        self._frame("hinge", "wheel", carrier, axis=axis)
        self._add("body", "wheel", mass=MASS(self._about(0.2)), inertia=INERTIA(inertia))
        self.rates["wheel"] = (TIME**-1)(self._about(20))
        self.lock = self._pick([], ["wheel"])
        self.kinds.add("locked wheel" if self.lock else "free wheel")

    def _pendulum(self, carrier):
        """Without friction: all its damping is what it borrows from its carrier."""
        self.kinds.add("pendulum")
        self._frame("hinge", "pendulum", carrier, axis=self._z(), **self._spring(ONE, 0 if self.gravity else 1, 0))
        self._body("pendulum", mass=0.2, center=self._at[carrier] + self._vector(0, -self._about(0.3), 0))

    def _signals(self, end):
        def frame():
            return self._pick(end, *self._bodies)

        follower = self._chance(0.4)
        self.kinds |= {"follower"} if follower else set()
        self._actuator("push", "force", FORCE, frame=end, axis=self._direction(), follower=follower)
        if self._chance(0.4):
            self._actuator("twist", "moment", MOMENT, frame=frame(), axis=self._axis(), kind="moment")

        self.from_ground["tip"] = self._direction()
        self._sensor("tip", "position", LENGTH, frame=end, axis=self.from_ground["tip"])
        if self._chance(0.4):
            joint = self._pick(*self.driven)
            self._sensor("tacho", "joint", self.outputs[f"{joint}_reading"], self._pick(1, 1, 2), joint=joint)
        if self._chance(0.4) and (others := [body for body in self._bodies if body != end]):
            self.kinds.add("relative sensor")
            where = {"frame": end, "axis": self._direction(), "relative_to": self._pick(*others)}
            self._sensor("gap", "position", LENGTH, self._pick(0, 1, 2), **where)
        if self._chance(0.4):
            self._sensor("tilt", "angle", ONE, self._pick(0, 0, 1, 2), frame=frame(), axis=self._axis(), kind="angle")
        if self._chance(0.3):
            self._sensor("gyro", "gyro", TIME**-1, frame=frame(), axis=self._axis(), kind="gyro")
        if self._chance(0.3):
            where = {"frame": frame(), "axis": self._direction()}
            self._sensor("felt", "accelerometer", ACCELERATION, kind="accelerometer", **where)
        if self._chance(0.5) and self._beams:
            beam, length = self._pick(*self._beams)
            at = LENGTH(self._pick(0, self._uniform(0.05, 0.95) * length))
            self._sensor("strain", "strain", ONE, beam=beam, at=at, fibre=LENGTH(0.02))


class Mechanism:
    """A case in one set of units. Each step is computed when it is first needed.

    `scale` holds what a signal reads for one reference unit, and `weights` makes the signals dimensionless.
    """

    def __init__(self, case, units, fine):
        self.case, self.units = case, units
        self.model = case.model(units, fine)
        self.scale = {name: units.of(dimension) for name, dimension in (case.inputs | case.outputs).items()}
        self.weights = {name: scale if name in case.inputs else 1 / scale for name, scale in self.scale.items()}

    @cached_property
    def op(self):
        return fc.equilibrium(self.model, **self.case.setting(self.units))

    @cached_property
    def lin(self):
        return fc.linearize(self.model, self.op, lock=self.case.lock)

    def reading(self, name, value):
        """A signal's value as it would be in reference units, at the origin."""
        if name in self.case.from_ground:
            value = value - self.case.from_ground[name] @ self.units.origin(self.case.dim)
        return value / self.scale[name]

    def dimensionless(self, response):
        """Of matrices from all inputs to all outputs, in the last two axes."""
        on_y, on_u = ([self.weights[name] for name in names] for names in (self.case.outputs, self.case.inputs))
        return response * np.outer(on_y, on_u)
