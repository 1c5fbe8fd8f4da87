"""Inputs, controllers and their wiring."""
