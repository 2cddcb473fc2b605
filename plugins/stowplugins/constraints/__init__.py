"""Rules that are hard by default, one a file."""
