"""The demonstration ship and her cargo, made from nothing but a few dimensions."""
