"""Reduction against control.balred, and its growth with the mesh. Run: python tests/benchmarks/reduction.py"""

import time
import tracemalloc
import warnings

import control as ct
import numpy as np

import flexctl as fc


def hub_and_beam(elements):
    m = fc.Model(planar=True)
    m.hinge("hub", "ground")
    m.body("hub", inertia=0.05)
    m.beam("link", "hub", to=(1, 0), section=fc.Section(EIz=4, mass_per_length=1, damping=1e-4), elements=elements)
    m.actuator("torque", joint="hub")
    m.sensor("angle", joint="hub")
    m.sensor("tip", frame="link", axis=(0, 1))
    return m


def reduced(elements):
    return fc.reduce(fc.linearize(hub_and_beam(elements)), 10, "balanced")


def seconds(job, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def balred(system):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ct.balred(system, 10)
        except (ArithmeticError, ValueError) as error:
            return error


if __name__ == "__main__":
    lin = fc.linearize(hub_and_beam(300))
    ours, measured = seconds(lambda: reduced(300)), seconds(lambda: reduced(300).error)
    print(f"1202 states, from the model: {ours:.3f} s; with its error measured, {measured:.3f} s")
    for states in ("physical", "modal"):
        full = lin.state_space(states)
        theirs, same = seconds(lambda full=full: balred(full), 1), seconds(lambda f=full: fc.reduce(f, 10, "balanced"), 1)
        print(f"  {states} states: balred {theirs:.2f} s, {theirs / ours:.0f} times as long; reduce on them {same:.2f} s")
    for measure, unit in ((seconds, "s"), (megabytes, "MB")):
        small, large = (measure(lambda n=n: reduced(n)) for n in (200, 2000))
        print(f"200 and 2000 elements: {small:.3g} and {large:.3g} {unit}, {large / small:.1f} times")
    assert np.isclose(reduced(2000).error, reduced(200).error, rtol=1e-3)
