"""Turns a model's parts into nodes and elements."""
