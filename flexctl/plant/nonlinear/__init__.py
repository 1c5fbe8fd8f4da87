"""The nonlinear model for other tools."""
