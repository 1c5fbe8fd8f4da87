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
    fresh = [fc.linearize(hub_and_beam(300)) for _ in range(5)]
    full = fresh[0].state_space()
    ours, whole = seconds(lambda: fc.reduce(fresh.pop(), 10, "balanced")), seconds(lambda: reduced(300))
    print(f"{full.nstates} states: reduce {ours:.3f} s; from the model {whole:.3f} s;", end=" ")
    print(f"with its error measured {seconds(lambda: reduced(300).error):.3f} s")
    theirs = seconds(lambda: balred(full), 2)
    print(f"  balred {theirs:.2f} s, which is {theirs / ours:.0f} and {theirs / whole:.0f} times as long")
    print(
        f"  reduce on the bare matrices A, B, C, D: {seconds(lambda: fc.reduce(ct.ss(full), 10, 'balanced'), 1):.2f} s"
    )
    for measure, unit in ((seconds, "s"), (megabytes, "MB")):
        small, large = (measure(lambda n=n: reduced(n)) for n in (200, 2000))
        print(f"200 and 2000 elements: {small:.3g} and {large:.3g} {unit}, {large / small:.1f} times")
    assert np.isclose(reduced(2000).error, reduced(200).error, rtol=1e-3)
