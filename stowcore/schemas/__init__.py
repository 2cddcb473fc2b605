"""JSON Schemas for the files that people edit. The .json files here are generated, for the built-in plugins."""
