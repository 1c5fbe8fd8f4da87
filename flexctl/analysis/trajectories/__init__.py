"""Motions in time, and the rigid dynamics that give them."""
