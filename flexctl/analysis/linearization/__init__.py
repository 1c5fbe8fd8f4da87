"""The exact linear equations, at a point and along a trajectory."""
