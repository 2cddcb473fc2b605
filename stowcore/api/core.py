from stowcore.errors import InputError, PluginError, suggest
from stowcore.hookspecs import hookimpl
from stowcore.model.arrays import Floats, Ints, Mask
from stowcore.model.bays import Bay, Stack
from stowcore.model.call_cargo import CallCargo
from stowcore.model.cargo import Cargo
from stowcore.model.container import Container, DangerousGoods, Manifest, Position
from stowcore.model.departure import Departure
from stowcore.model.hull import Bridge, Hydrostatics, Particulars, Section, Tank
from stowcore.model.layout import AFT, ASHORE, FORE, FULL
from stowcore.model.size_type import STANDARD_HEIGHT_M, size_type
from stowcore.model.vessel import Vessel
from stowcore.model.voyage import Call, Voyage
from stowcore.physics.condition import Condition
from stowcore.physics.cranes import CRANE_WIDTH_M, crane_groups
from stowcore.physics.rehandles import open_hatches
from stowcore.physics.sight_line import sight_line
from stowcore.physics.stowage import Stowage
from stowcore.physics.weights import Weights
from stowcore.pipeline.checking import check
from stowcore.pipeline.planning import plan
from stowcore.pipeline.result import CallPlan, Plan, Report
from stowcore.registry import Plugins
from stowcore.rules.apart import Apart, Distance, Spacing
from stowcore.rules.forms import (
    Above,
    Ashore,
    Ceiling,
    Constant,
    Custom,
    Distinct,
    Form,
    KeepOut,
    NotChecked,
    Placement,
    Stay,
    Sum,
    Supported,
)
from stowcore.rules.hull import Hull
from stowcore.rules.rule import ActiveRule, Rule
from stowcore.rules.violation import Verdict, Violation
from stowcore.ruleset import Ruleset
from stowcore.search.clock import Clock
from stowcore.search.schedule import Annealing, Pace
from stowcore.search.stage import Stage
from stowcore.search.workbench import Step, Workbench
from stowcore.tables import structure

__all__ = [
    "AFT",
    "ASHORE",
    "CRANE_WIDTH_M",
    "FORE",
    "FULL",
    "STANDARD_HEIGHT_M",
    "Above",
    "ActiveRule",
    "Annealing",
    "Apart",
    "Ashore",
    "Bay",
    "Bridge",
    "Call",
    "CallCargo",
    "CallPlan",
    "Cargo",
    "Ceiling",
    "Clock",
    "Condition",
    "Constant",
    "Container",
    "Custom",
    "DangerousGoods",
    "Departure",
    "Distance",
    "Distinct",
    "Floats",
    "Form",
    "Hull",
    "Hydrostatics",
    "InputError",
    "Ints",
    "KeepOut",
    "Manifest",
    "Mask",
    "NotChecked",
    "Pace",
    "Particulars",
    "Placement",
    "Plan",
    "PluginError",
    "Plugins",
    "Position",
    "Report",
    "Rule",
    "Ruleset",
    "Section",
    "Spacing",
    "Stack",
    "Stage",
    "Stay",
    "Step",
    "Stowage",
    "Sum",
    "Supported",
    "Tank",
    "Verdict",
    "Vessel",
    "Violation",
    "Voyage",
    "Weights",
    "Workbench",
    "check",
    "crane_groups",
    "hookimpl",
    "open_hatches",
    "plan",
    "sight_line",
    "size_type",
    "structure",
    "suggest",
]
