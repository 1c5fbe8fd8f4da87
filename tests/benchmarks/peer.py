"""The benchmark mechanisms in Exudyn (1.13), tuned for speed.

Planar links are its ANCF cables, spatial ones its geometrically exact beams. Inputs are symbolic
functions, so no Python runs inside its solver. The settings are the cheapest that a search over
mesh, step, integration rule, Newton options and linear solver found for each error.
"""

import os
import sys
import time

for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[_variable] = "1"
sys.exudynFast = True  # its build with no range checks

import exudyn  # noqa: E402
import numpy as np  # noqa: E402
from exudyn import itemInterface as item  # noqa: E402
from exudyn.advancedUtilities import CreateSymbolicUserFunction  # noqa: E402

symbolic, Output = exudyn.symbolic, exudyn.OutputVariableType
G, TURN = 9.81, 2 * np.pi
GAINS = ((400.0, 20.0, 1.0), (150.0, 5.0, -0.8))  # stiffness, damping and goal of the arm's two joints


class Rig:
    """An Exudyn system, with short words for what the cases need."""

    def __init__(self):
        self._container = exudyn.SystemContainer()
        self.system = self._container.AddSystem()
        self.fixed = self.coordinate(self.system.AddNode(item.NodePointGround()), 0)
        self.sensors, self._functions = [], []

    def coordinate(self, node, index):
        return self.system.AddMarker(item.MarkerNodeCoordinate(nodeNumber=node, coordinate=index))

    def frame(self, node, **placement):
        return self.system.AddMarker(item.MarkerNodeRigid(nodeNumber=node, **placement))

    def connect(self, kind, first, second, **options):
        return self.system.AddObject(kind(markerNumbers=[first, second], **options))

    def share(self, first, second, indices):
        for i in indices:
            self.connect(item.ObjectConnectorCoordinate, self.coordinate(first, i), self.coordinate(second, i))

    def push(self, node, index, force, **options):
        marker = self.coordinate(node, index)
        return self.system.AddLoad(item.LoadCoordinate(markerNumber=marker, load=force, **options))

    def function(self, law, slot, owner):
        self._functions.append(CreateSymbolicUserFunction(self.system, law, slot, itemTypeName=owner))
        return self._functions[-1]

    def record(self, node, variable=Output.Coordinates):
        sensor = item.SensorNode(nodeNumber=node, outputVariableType=variable, storeInternal=True, writeToFile=False)
        self.sensors.append(self.system.AddSensor(sensor))

    def link(self, start, length, elements, rule, hub, gravity=0.0, **section):
        """A cable along x, clamped in a rigid hub of this (mass, inertia). Returns the hub and the far node."""
        places, l = np.linspace(start, start + length, elements + 1), length / elements
        nodes = [self.system.AddNode(item.NodePoint2DSlope1(referenceCoordinates=[x, 0, 1, 0])) for x in places]
        for pair in zip(nodes, nodes[1:]):  # noqa: RUF007
            cable = item.ObjectANCFCable2D(nodeNumbers=list(pair), length=l, useReducedOrderIntegration=rule, **section)
            self.system.AddObject(cable)
        if gravity:
            # Nodal loads are exact for these elements, and cheaper than a body load.
            weight = gravity * section["massPerLength"] * l
            for node in nodes:
                self.push(node, 1, -weight / (2 if node in (nodes[0], nodes[-1]) else 1))
            self.push(nodes[0], 3, -weight * l / 12)
            self.push(nodes[-1], 3, weight * l / 12)
        root = self.system.AddNode(item.NodeRigidBody2D(referenceCoordinates=[start, 0, 0]))
        self.system.AddObject(item.ObjectRigidBody2D(nodeNumber=root, mass=hub[0], inertia=hub[1]))
        clamp = [1, 1, 0, 0, 0, 1]
        self.connect(item.ObjectJointGeneric, self.frame(root), self.frame(nodes[0]), constrainedAxes=clamp)
        return root, nodes[-1]

    def solve(self, duration, step, period, radius, atol=1e-10, dense=True, modified=True, fresh=True, mode=0):
        """The recorded signals, and the CPU time of the solver alone."""
        self.system.Assemble()
        settings = exudyn.SimulationSettings()
        settings.solution.file.write = settings.show.globalTimers = False
        settings.solution.sensors.writePeriod = max(period, step)
        kinds = exudyn.LinearSolverType
        settings.linearSolver.solverType = kinds.EigenDense if dense else kinds.EigenSparse
        settings.linearSolver.reuseAnalyzedPattern = True
        run, newton = settings.timeIntegration, settings.timeIntegration.newton
        run.endTime, run.numberOfSteps, run.adaptiveStep = duration, round(duration / step), False
        run.generalizedAlpha.spectralRadius = radius
        run.generalizedAlpha.useNewmark = run.generalizedAlpha.useIndex2Constraints = False
        newton.useModifiedNewton, newton.modifiedNewtonJacUpdatePerStep = modified, fresh
        newton.relativeTolerance, newton.absoluteTolerance, newton.residualMode = 1e-8, atol, mode
        newton.modifiedNewtonContractivity, newton.maxModifiedNewtonIterations = 0.5, 8
        newton.numericalDifferentiation.jacobianConnectorDerivative = False
        solver, begun = exudyn.MainSolverImplicitSecondOrder(), time.process_time()
        assert solver.SolveSystem(self.system, settings)
        seconds = time.process_time() - begun
        return [self.system.GetSensorStoredData(sensor)[:, 1:] for sensor in self.sensors], seconds


def spin_up(elements, step, **settings):
    def angle(mbs, t, itemNumber, lOffset):
        rising = 0.2 * t * t + 0.4 * (15 / TURN) ** 2 * (symbolic.cos(TURN / 15 * t) - 1)
        return symbolic.IfThenElse(t < 15.0, rising, 6 * t - 45)

    rig = Rig()
    hub, tip = rig.link(0, 10, elements, 2, (1, 1), axialStiffness=2.8e7, bendingStiffness=1.4e4, massPerLength=1.2)
    law = rig.function(angle, "offsetUserFunction", "ObjectConnectorCoordinate")
    for i, offset in enumerate((0, 0, law)):
        rig.connect(item.ObjectConnectorCoordinate, rig.fixed, rig.coordinate(hub, i), offsetUserFunction=offset)
    rig.record(tip, Output.Position)
    rig.record(hub)
    (point, turned), seconds = rig.solve(20, step, 0.1, **settings)
    return {"transverse": point[:, 1] * np.cos(turned[:, 2]) - point[:, 0] * np.sin(turned[:, 2])}, seconds


def arm_rig(elements, rule=2, damping=0.0):
    """The arm with no controller. Its nodes are `shoulder`, `upper` (that link's end), `elbow` and `payload`."""
    rig, section = Rig(), {"axialStiffness": 2.1e7, "bendingStiffness": 175.0, "massPerLength": 0.81}
    section |= {"axialDamping": 2.1e7 * damping, "bendingDamping": 175.0 * damping}
    rig.shoulder, rig.upper = rig.link(0, 1, elements, rule, (20, 0.05), G, **section)
    rig.elbow, tip = rig.link(1, 1, elements, rule, (1, 0.01), G, **section)
    rig.payload = rig.system.AddNode(item.NodePoint2D(referenceCoordinates=[2, 0]))
    rig.system.AddObject(item.ObjectMassPoint2D(nodeNumber=rig.payload, mass=0.5))
    rig.share(rig.upper, rig.elbow, (0, 1))
    rig.share(tip, rig.payload, (0, 1))
    rig.push(rig.elbow, 1, -G)
    rig.push(rig.payload, 1, -0.5 * G)
    rig.connect(item.ObjectConnectorCoordinate, rig.fixed, rig.coordinate(rig.shoulder, 1))
    carriage = rig.coordinate(rig.shoulder, 0)
    rig.connect(item.ObjectConnectorCoordinateSpringDamper, rig.fixed, carriage, stiffness=2e4, damping=100)
    return rig


def _arm_signals(rig, step, **settings):
    for node in (rig.payload, rig.shoulder, rig.elbow, rig.upper):
        rig.record(node)
    (tip, shoulder, elbow, upper), seconds = rig.solve(3, step, 0.01, **settings)
    signals = {"tip_x": 2 + tip[:, 0], "tip_y": tip[:, 1], "base_x": shoulder[:, 0], "theta1": shoulder[:, 2]}
    return signals | {"theta2": elbow[:, 2] - np.arctan2(upper[:, 3], 1 + upper[:, 2])}, seconds


def arm(elements, step, **settings):
    def progress(t):
        return symbolic.IfThenElse(t < 1.0, t - symbolic.sin(TURN * t) / TURN, symbolic.Real(1.0))

    def set_point(mbs, t, load):
        return load * progress(t)

    def servo(mbs, t, itemNumber, rotation, angularVelocity, stiffness, damping, offset):
        return damping * angularVelocity + stiffness * (rotation - offset * progress(t))

    rig, ((k1, d1, goal1), (k2, d2, goal2)) = arm_rig(elements), GAINS
    shoulder = rig.coordinate(rig.shoulder, 2)
    rig.connect(item.ObjectConnectorCoordinateSpringDamper, rig.fixed, shoulder, stiffness=k1, damping=d1)
    rig.push(
        rig.shoulder, 2, k1 * goal1, loadUserFunction=rig.function(set_point, "loadUserFunction", "LoadCoordinate")
    )
    kind = item.ObjectConnectorTorsionalSpringDamper
    law = rig.function(servo, "springTorqueUserFunction", kind.__name__)
    sides = rig.frame(rig.upper), rig.frame(rig.elbow)
    rig.connect(kind, *sides, stiffness=k2, damping=d2, offset=goal2, springTorqueUserFunction=law)
    return _arm_signals(rig, step, **settings)


def sampled_arm(elements, step, law, period, damping, **settings):
    """`law(t, (q1, q2, w1, w2))` runs in the solver's Python step function, and its torques are held."""
    rig = arm_rig(elements, damping=damping)
    system, per_sample, count = rig.system, round(period / step), iter(range(10**9))
    first = rig.push(rig.shoulder, 2, 0.0)
    second = rig.connect(item.ObjectConnectorTorsionalSpringDamper, rig.frame(rig.upper), rig.frame(rig.elbow))
    system.Assemble()
    a, b, c = (system.GetNodeODE2Index(node) + 2 for node in (rig.shoulder, rig.elbow, rig.upper))
    data = system.systemData

    def before_step(mbs, t):
        if next(count) % per_sample == 0:
            q, v = data.GetODE2Coordinates(), data.GetODE2Coordinates_t()
            x, y = 1 + q[c], q[c + 1]
            slope, rate = np.arctan2(y, x), (x * v[c + 1] - y * v[c]) / (x * x + y * y)
            torques = law(t - step, np.array([q[a], q[b] - slope, v[a], v[b] - rate]))
            mbs.SetLoadParameter(first, "load", torques[0])
            mbs.SetObjectParameter(second, "torque", -torques[1])
        return True

    system.SetPreStepUserFunction(before_step)
    return _arm_signals(rig, step, **settings)


def l_frame(elements, step, **settings):
    def torque(mbs, t, loadVector):
        return symbolic.Vector([0.0, 0.0, symbolic.IfThenElse(t < 1.0, 5 * symbolic.sin(TURN * t), symbolic.Real(0.0))])

    rig, area, I = Rig(), np.pi * 1e-4, np.pi * 0.02**4 / 64
    system, section, shear = rig.system, exudyn.BeamSection(), 0.886 * 26e9 * area
    section.stiffnessMatrix = np.diag([70e9 * area, shear, shear, 52e9 * I, 70e9 * I, 70e9 * I])
    section.massPerLength, section.inertia = 2700 * area, 2700 * I * np.diag([2, 1, 1])
    along, bodies = np.linspace(0, 1, elements + 1), []
    first, second = (
        [system.AddNode(item.NodeRigidBodyRxyz(referenceCoordinates=place)) for place in places]
        for places in ([[s, 0, 0, 0, 0, 0] for s in along], [[1, s, 0, 0, 0, np.pi / 2] for s in along])
    )
    for leg in (first, second):
        for i in range(elements):
            beam = item.ObjectBeamGeometricallyExact(nodeNumbers=leg[i : i + 2], length=along[1], sectionData=section)
            bodies.append(system.AddObject(beam))
    corner = rig.frame(first[-1], localHT=exudyn.HT(rotation=np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]])))
    rig.connect(item.ObjectJointGeneric, corner, rig.frame(second[0]))
    ground = system.AddMarker(item.MarkerBodyRigid(bodyNumber=system.AddObject(item.ObjectGround())))
    rig.connect(item.ObjectJointGeneric, ground, rig.frame(first[0]), constrainedAxes=[1, 1, 1, 1, 1, 0])
    payload = system.AddNode(item.NodePoint(referenceCoordinates=[1, 1, 0]))
    bodies.append(system.AddObject(item.ObjectMassPoint(nodeNumber=payload, mass=0.5)))
    rig.share(payload, second[-1], range(3))
    for body in bodies:
        mass = system.AddMarker(item.MarkerBodyMass(bodyNumber=body))
        system.AddLoad(item.LoadMassProportional(markerNumber=mass, loadVector=[0, 0, -G]))
    law = rig.function(torque, "loadVectorUserFunction", "LoadTorqueVector")
    system.AddLoad(item.LoadTorqueVector(markerNumber=rig.frame(first[0]), loadVectorUserFunction=law))
    rig.record(second[-1], Output.Position)
    rig.record(first[0], Output.Rotation)
    (tip, root), seconds = rig.solve(2, step, 0.01, dense=False, **settings)
    return dict(zip(("tip_x", "tip_y", "tip_z"), tip.T)) | {"hinge": np.unwrap(root[:, 2])}, seconds


CHEAPEST = {
    ("spin_up", 1e-2): lambda: spin_up(2, 0.1 / 4, radius=0.6, atol=0.1, modified=False),
    ("spin_up", 1e-3): lambda: spin_up(4, 0.1 / 12, radius=0.8, atol=1e-5, mode=1),
    ("arm", 1e-2): lambda: arm(2, 0.01, radius=0.95, atol=0.1),
    ("arm", 1e-3): lambda: arm(4, 0.01 / 3, radius=0.8, atol=1e-5, mode=1),
    ("l_frame", 1e-2): lambda: l_frame(8, 0.01 / 2, radius=0.95, atol=1),
    ("l_frame", 1e-3): lambda: l_frame(24, 0.01 / 8, radius=0.95, atol=0.1, fresh=False),
}
