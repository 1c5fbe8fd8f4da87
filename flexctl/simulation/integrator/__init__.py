"""Time integration of the constrained equations (a DAE)."""
