"""Rules that are costs by default, one a file."""
