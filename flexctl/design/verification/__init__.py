"""Stability, spillover and margins on the full plant."""
