from stowcore.insight.explaining import Explanation, explain
from stowcore.insight.restoring import restore_plan

__all__ = ["Explanation", "explain", "restore_plan"]
