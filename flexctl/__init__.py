"""Exact linearization, control design and nonlinear simulation of flexible mechanisms."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .analysis.buckling import Buckling, buckling
    from .analysis.campbell import Campbell, campbell
    from .analysis.equilibrium import equilibrium, nominal
    from .analysis.modes import Modes
    from .analysis.point import OperatingPoint
    from .analysis.sensitivity import Sensitivity, sensitivity
    from .analysis.trajectory import Trajectory
    from .design.check import Check, Spillover, check
    from .design.controller import Controller
    from .design.disturbance import Disturbance
    from .design.lqg import lqg
    from .design.margins import Margins
    from .design.observer import Observer, kalman
    from .design.places import Places, rank_places
    from .design.poles import place, place_observer
    from .design.ppf import ppf
    from .design.regulator import Regulator, lqr
    from .design.robust import RobustController, mixed_sensitivity
    from .design.schedule import Schedule
    from .design.shaping import Shaper
    from .design.tracking import VaryingController, feedforward, tvlqg
    from .design.varying import VaryingObserver, VaryingRegulator, tvkalman, tvlqr
    from .errors import DesignError, FlexctlError, FlexctlWarning, ModelError, SolveError
    from .files.archive import load, save
    from .files.export import export
    from .files.model_file import load_model
    from .files.model_writer import save_model
    from .files.motions import load_motions
    from .model.links import dh_frames
    from .model.model import Model
    from .model.motion import Motion
    from .model.section import Material, Section
    from .plant.along import VaryingLinearization
    from .plant.linear import Linearization
    from .plant.linearize import linearize
    from .plant.nonlinear import CasadiModel, casadi_model, nonlinear_system
    from .plant.plant import Plant
    from .plant.reduction import reduce
    from .plant.second_order import SecondOrder
    from .plant.varying import VaryingPlant
    from .plots.animation import animate
    from .plots.campbell import campbell_plot
    from .plots.mechanism import mechanism_plot, mode_plot
    from .plots.plant import hankel_plot, reduction_plot
    from .plots.poles import pole_path_plot
    from .plots.response import response_plot
    from .simulation.floquet import Floquet, floquet
    from .simulation.linear import simulate_linear
    from .simulation.plan import trajectory
    from .simulation.run import Run
    from .simulation.sampled import Sampled
    from .simulation.simulate import simulate
    from .simulation.sweep import Sweep, sweep

# Each name is imported on first use, so that the command's help needs no numerics.
_HOMES = {
    "analysis.buckling": "Buckling buckling",
    "analysis.campbell": "Campbell campbell",
    "analysis.equilibrium": "equilibrium nominal",
    "analysis.modes": "Modes",
    "analysis.point": "OperatingPoint",
    "analysis.sensitivity": "Sensitivity sensitivity",
    "analysis.trajectory": "Trajectory",
    "design.check": "Check Spillover check",
    "design.controller": "Controller",
    "design.disturbance": "Disturbance",
    "design.lqg": "lqg",
    "design.margins": "Margins",
    "design.observer": "Observer kalman",
    "design.places": "Places rank_places",
    "design.poles": "place place_observer",
    "design.ppf": "ppf",
    "design.regulator": "Regulator lqr",
    "design.robust": "RobustController mixed_sensitivity",
    "design.schedule": "Schedule",
    "design.shaping": "Shaper",
    "design.tracking": "VaryingController feedforward tvlqg",
    "design.varying": "VaryingObserver VaryingRegulator tvkalman tvlqr",
    "errors": "DesignError FlexctlError FlexctlWarning ModelError SolveError",
    "files.archive": "load save",
    "files.export": "export",
    "files.model_file": "load_model",
    "files.model_writer": "save_model",
    "files.motions": "load_motions",
    "model.links": "dh_frames",
    "model.model": "Model",
    "model.motion": "Motion",
    "model.section": "Material Section",
    "plant.along": "VaryingLinearization",
    "plant.linear": "Linearization",
    "plant.linearize": "linearize",
    "plant.nonlinear": "CasadiModel casadi_model nonlinear_system",
    "plant.plant": "Plant",
    "plant.reduction": "reduce",
    "plant.second_order": "SecondOrder",
    "plant.varying": "VaryingPlant",
    "plots.animation": "animate",
    "plots.campbell": "campbell_plot",
    "plots.mechanism": "mechanism_plot mode_plot",
    "plots.plant": "hankel_plot reduction_plot",
    "plots.poles": "pole_path_plot",
    "plots.response": "response_plot",
    "simulation.floquet": "Floquet floquet",
    "simulation.linear": "simulate_linear",
    "simulation.plan": "trajectory",
    "simulation.run": "Run",
    "simulation.sampled": "Sampled",
    "simulation.simulate": "simulate",
    "simulation.sweep": "Sweep sweep",
}

__all__ = [
    "Buckling",
    "Campbell",
    "CasadiModel",
    "Check",
    "Controller",
    "DesignError",
    "Disturbance",
    "FlexctlError",
    "FlexctlWarning",
    "Floquet",
    "Linearization",
    "Margins",
    "Material",
    "Model",
    "ModelError",
    "Modes",
    "Motion",
    "Observer",
    "OperatingPoint",
    "Places",
    "Plant",
    "Regulator",
    "RobustController",
    "Run",
    "Sampled",
    "Schedule",
    "SecondOrder",
    "Section",
    "Sensitivity",
    "Shaper",
    "SolveError",
    "Spillover",
    "Sweep",
    "Trajectory",
    "VaryingController",
    "VaryingLinearization",
    "VaryingObserver",
    "VaryingPlant",
    "VaryingRegulator",
    "animate",
    "buckling",
    "campbell",
    "campbell_plot",
    "casadi_model",
    "check",
    "dh_frames",
    "equilibrium",
    "export",
    "feedforward",
    "floquet",
    "hankel_plot",
    "kalman",
    "linearize",
    "load",
    "load_model",
    "load_motions",
    "lqg",
    "lqr",
    "mechanism_plot",
    "mixed_sensitivity",
    "mode_plot",
    "nominal",
    "nonlinear_system",
    "place",
    "place_observer",
    "pole_path_plot",
    "ppf",
    "rank_places",
    "reduce",
    "reduction_plot",
    "response_plot",
    "save",
    "save_model",
    "sensitivity",
    "simulate",
    "simulate_linear",
    "sweep",
    "trajectory",
    "tvkalman",
    "tvlqg",
    "tvlqr",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(importlib.import_module(f".{module}", __name__), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
