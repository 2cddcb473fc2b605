"""Steps that mend one thing in a loaded ship."""
