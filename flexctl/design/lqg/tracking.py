"""The time-varying regulator fed by its observer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from ...analysis.statics.operating_point import OperatingPoint
from ...analysis.trajectories.trajectory import Trajectory
from ...errors import DesignError, ModelError, listing, warn
from ...numerics.discretization import split_delay
from ...numerics.linalg import Array, peak, spread
from ...numerics.minimal import Subspace
from ...numerics.tolerances import AT_REST, EPS
from ...plant.varying_plant import VaryingPlant
from ..arguments import offsets_along
from ..closed_loop import warn_if_unstable
from ..feedforward import VaryingController, limits_along
from ..verification.friction_check import warn_if_it_needs_friction
from .augmentation import AugmentedPlant, Regulated, varying_table
from .gains import VaryingObserver, VaryingRegulator
from .law import control_law, read_options
from .regulator import LqProblem, solved
from .time_varying import regulate, tvkalman

WHERE = "tvlqg"


def tvlqg(
    regulator: VaryingRegulator,
    observer: VaryingObserver,
    *,
    op: Trajectory | OperatingPoint | None = None,
    references: bool = False,
    dt: float | None = None,
    delay: float = 0.0,
    limits: Mapping[str, Any] | None = None,
    reject: Iterable[str] = (),
) -> VaryingController:
    """The time-varying regulator fed by the observer, on top of the trajectory's feedforward.

    The options are those of `lqg`. `op` gives the offsets, by default the plant's trajectory, and `reject`
    is exact for the plant frozen at each time. After the trajectory it hands over to the steady design, about
    the nearest rest point: joints that the plan leaves swinging are brought to rest. The estimate starts with
    the links in static balance. It warns if the frozen loop around the full plant spills over.
    """
    if not isinstance(regulator, VaryingRegulator) or not isinstance(observer, VaryingObserver):
        raise ModelError(f"{WHERE}: give the result of tvlqr first, and the result of tvkalman second.")
    plant, sensors, inputs = regulator.plant, observer.sensors, regulator.inputs
    if not np.array_equal(plant.A, observer.plant.A):
        raise DesignError(f"{WHERE}: the regulator and the observer are for different plants. Design both on one.")
    options = read_options(WHERE, regulator.steady, observer.steady, references, dt, delay, reject)
    dt, delay = options.dt, options.delay
    if observer.dt != dt and observer.steady._given:
        observer = tvkalman(observer.plant, *observer.steady._given, dt=dt)
    wide = plant if observer._wide is observer.plant else observer._wide
    if regulator.dt != dt or delay or wide is not plant:
        regulator = regulate(WHERE, wide, solved(WHERE, regulator.steady, dt), delay)

    t, equations = observer.time, Regulated(WHERE, regulator.steady, varying_table(wide))
    K = regulator.K + _rejection(plant, regulator, observer, options.rejected) if options.rejected else regulator.K
    K = np.insert(K, [equations.size - 1], -regulator.feedforward[..., None], axis=2)
    K = K[np.minimum(np.arange(t.size), len(K) - 1)]
    every = Subspace(np.eye(wide.nstates), np.eye(wide.nstates))
    law, states, reads = control_law(equations, t, K, observer.L, sensors, every, wide.state_labels, options)

    nominal = plant.trajectory if op is None else op
    if not plant._origin.knows_rest and isinstance(nominal, Trajectory) and nominal._rests:
        rates = {name: abs(rate) for name, rate in nominal.rates.items()}
        if swinging := [name for name, rate in rates.items() if rate[-1] > AT_REST * rate.max() + 1e-9]:
            warn(
                f"{WHERE}: the plan ends with {listing(swinging)} swinging, and this plant's file has no rest point, "
                "so the mechanism will settle a little beside it. Linearize the trajectory anew."
            )

    def fed(t: Array) -> Array:
        return offsets_along(WHERE, plant._signals, nominal, t)[1][:, equations.columns]

    y0 = offsets_along(WHERE, plant._signals, nominal, t)[0][
        :, [plant.output_index[n] for n in sensors + options.followed]
    ]
    u0 = fed(t + delay + dt / 2)
    if dt:
        # A sensor with feedthrough sees the held feedforward, not the smooth one.
        held = fed(t - (split_delay(delay, dt)[0] + 1) * dt + delay + dt / 2) - fed(t)
        y0[:, : len(sensors)] += (equations.outputs(t, sensors)[..., -len(inputs) :] @ held[..., None])[..., 0]
    padding = 0, len(states) - wide.nstates
    H = AugmentedPlant(WHERE, observer.steady.plant, observer.steady.models, dt).H[:, observer._kept]
    controller = VaryingController(
        *(t, law, (y0, u0), (states, reads, inputs)),
        dt=dt,
        delay=delay,
        limits=limits_along(WHERE, limits, inputs, t, u0),
        trajectory=None,
        estimates={name: np.pad(H[plant.input_index[name]], padding) for name in observer.steady.models},
        initial_state=np.pad(wide._origin.balanced, padding),
        _ending=(plant.time[-1], not isinstance(nominal, Trajectory) or nominal._rests),
    )
    _check(plant, controller)
    return controller


def _rejection(plant: VaryingPlant, regulator: VaryingRegulator, observer: VaryingObserver, names: list[str]) -> Array:
    """What `reject` adds to the gain, from the plant frozen at some of the times."""
    t = regulator.time
    known = spread(t.size, 101)
    kept = np.append(observer._kept, np.ones(regulator.K.shape[2] - observer._kept.sum(), dtype=bool))
    changes = []
    for time, gain in zip(t[known].clip(max=plant.time[-1]), regulator.K[known]):
        frozen = plant._frozen(int(abs(plant.time - time).argmin()), time)
        problem = LqProblem(
            f"{WHERE}, at t = {time:.4g} s", replace(regulator.steady, plant=frozen), observer.steady.models
        )
        K = gain @ np.eye(kept.size)[kept]
        changes.append((problem.rejecting(K, names) - K)[:, kept])
    return make_interp_spline(t[known], changes, 1)(t)


def _check(plant: VaryingPlant, controller: VaryingController) -> None:
    """On the way a frozen loop may be slowly unstable and do no harm; only the dropped modes are judged there."""
    if plant._origin.source is None:
        return
    for i in spread(plant.time.size, 5)[::-1]:
        last, time = i == plant.time.size - 1, float(plant.time[i])
        frozen, own = controller.at(np.inf if last else time), plant._frozen(i, full=plant._full_plant(i))
        kept = min(peak(np.linalg.eigvals(own.A)), np.pi / (controller.dt or EPS))
        advice = "" if last else "A mode that the reduction dropped spills over. Keep more states, or make it slower."
        place = f"{WHERE}, at t = {time:.4g} s"
        if warn_if_unstable(place, own, frozen, controller.delay, advice, (1e-3 if last else 0.5) * kept):
            return
        if last:
            warn_if_it_needs_friction(WHERE, own, frozen, controller.delay)
