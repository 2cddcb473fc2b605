"""The parts of the voyage-wide block planner. Calls and legs are counted from the present call, which is 0."""
