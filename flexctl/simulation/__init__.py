"""The integrator and the closed loop."""
