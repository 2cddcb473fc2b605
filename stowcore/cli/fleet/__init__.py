"""What `stowcore batch` is made of."""
