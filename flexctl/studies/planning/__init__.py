"""Trajectories from prescribed joints and paths."""
