from stowcore.output.summary import summarise
from stowcore.output.writing import write_plan

__all__ = ["summarise", "write_plan"]
