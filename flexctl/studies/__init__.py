"""What is built on linearizations and runs."""
