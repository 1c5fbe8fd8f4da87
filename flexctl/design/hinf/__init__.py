"""H-infinity design."""
