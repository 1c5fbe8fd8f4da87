"""Operating points, linearization and modes."""
