"""The steps of radau.py in C, so that Python is needed only at stops and for nonlinear controllers."""
