"""The compiled incremental evaluator, and the workbench through which steps move containers."""
