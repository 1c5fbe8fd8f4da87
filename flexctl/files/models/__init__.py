"""Model files and URDF."""
