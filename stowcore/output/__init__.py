"""From a plan to its folder of files."""
