"""The compiled code. It works on the tables of `state.State`, and allocates nothing."""
