"""Reads a solid link, from a mesh or from matrices, and reduces it to a few coordinates."""
