"""Mechanisms and reference computations that several tests share."""
