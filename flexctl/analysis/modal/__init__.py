"""Modes, and first-order forms in modal states."""
