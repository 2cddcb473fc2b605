"""Plans read back from their folders, and what differs between two of them."""
