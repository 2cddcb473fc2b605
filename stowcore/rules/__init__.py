"""The forms that rules are written in, and the numpy checker that has the last word on a plan."""
