"""Steps that improve a plan as a whole."""
