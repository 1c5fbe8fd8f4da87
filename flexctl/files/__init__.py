"""Model files and the bundled models."""
