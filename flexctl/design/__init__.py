"""Regulators, observers and their combination."""
