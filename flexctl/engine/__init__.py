"""Derivatives, compiled kernels, assembly and sparse solves. Knows no element by name."""
