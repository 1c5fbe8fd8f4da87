"""Operating points: equilibrium, steady rotation and the nominal motion."""
