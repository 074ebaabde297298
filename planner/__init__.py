"""Bitrun without a window.

>>> from planner import load_example, plan
>>> plan(load_example("section")).total_time_h  # doctest: +SKIP
"""

from typing import TYPE_CHECKING

from planner.runtime import VERSION
from planner.runtime.names import lazy_names

if TYPE_CHECKING:
    from engine.drilling.errors import NoPlanError
    from planner.errors import InputError
    from planner.planning.drilling import plan
    from planner.planning.production import plan_production
    from planner.planning.production_result import ProductionPlan
    from planner.planning.result import Plan
    from planner.project import Project, load_project
    from planner.project.examples import load_example
    from planner.project.production import ProductionProject, load_production

__version__ = VERSION
__all__ = [
    "InputError",
    "NoPlanError",
    "Plan",
    "ProductionPlan",
    "ProductionProject",
    "Project",
    "load_example",
    "load_production",
    "load_project",
    "plan",
    "plan_production",
]

__getattr__ = lazy_names(
    __name__,
    {
        "engine.drilling.errors": ("NoPlanError",),
        "planner.errors": ("InputError",),
        "planner.project.examples": ("load_example",),
        "planner.planning.drilling": ("plan",),
        "planner.planning.production": ("plan_production",),
        "planner.planning.production_result": ("ProductionPlan",),
        "planner.project": ("Project", "load_project"),
        "planner.project.production": ("ProductionProject", "load_production"),
        "planner.planning.result": ("Plan",),
    },
)
