"""Readers and writers of the files of the trade."""
