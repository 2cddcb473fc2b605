"""What follows from a stowage: heights, flotation, strength, sight line, rehandles and crane work."""
