"""Model order reduction and its error."""
