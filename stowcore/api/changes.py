from stowcore.changes.plan_folder import read_plan

__all__ = ["read_plan"]
