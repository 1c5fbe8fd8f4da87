"""What the user describes. No numerics."""
