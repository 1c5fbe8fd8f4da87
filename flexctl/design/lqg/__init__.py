"""Regulators and observers, constant and time-varying."""
