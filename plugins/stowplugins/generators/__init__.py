"""Steps that load the ship."""
