"""Measured records and tables of motion."""
