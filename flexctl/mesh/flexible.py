"""Flexible bodies as elements."""
