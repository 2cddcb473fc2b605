"""Writers of the files in a plan folder."""
