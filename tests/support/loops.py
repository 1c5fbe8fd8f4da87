"""Loops closed by python-control, from the plant's inputs to its outputs."""

import control as ct
import numpy as np

from flexctl.design.closed_loop import held_plant, picks


def closed_loop(plant, controller, delay=None):
    """Under a sampled controller the loop is sampled too, and the commands come `delay` seconds late."""
    linear = controller.linear
    reads, drives = picks(linear.input_labels, plant.output_labels), picks(plant.input_labels, linear.output_labels)
    m, k = drives.shape
    # The commands enter by inputs of their own, since they alone are late.
    if linear.isdtime(strict=True):
        both = held_plant(plant, drives, linear.dt, controller.delay if delay is None else delay)
    else:
        both = ct.ss(plant.A, np.hstack([plant.B, plant.B @ drives]), plant.C, np.hstack([plant.D, plant.D @ drives]))
    last = np.eye(m + k)[:, m:]
    loop = ct.feedback(both, ct.ss(linear.A, linear.B @ reads, last @ linear.C, last @ linear.D @ reads, both.dt), 1)
    names = {"inputs": plant.input_labels, "outputs": plant.output_labels}
    return ct.ss(loop.A, loop.B[:, :m], loop.C, loop.D[:, :m], loop.dt, **names)


def loop_poles(plant, controller, delay=None):
    """In 1/s."""
    loop = closed_loop(plant, controller, delay)
    poles = loop.poles().astype(complex)
    return np.log(np.where(abs(poles) > 1e-30, poles, 1e-30)) / loop.dt if loop.dt else poles
