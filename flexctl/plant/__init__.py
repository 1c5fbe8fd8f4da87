"""State-space plants and their reduction."""
