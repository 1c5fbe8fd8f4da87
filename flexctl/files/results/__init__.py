"""Saved results and exports."""
