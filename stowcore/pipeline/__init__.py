"""From a voyage and a ruleset to a plan, call by call."""
