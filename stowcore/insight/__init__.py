"""Answers about a finished plan."""
