"""Bitrun without a window.

>>> from planner import load_example, plan
>>> plan(load_example("section")).total_time_h  # doctest: +SKIP
"""

from typing import TYPE_CHECKING

from engine.lazy import lazy_names

if TYPE_CHECKING:
    from engine.drilling.errors import NoPlanError
    from planner.errors import InputError
    from planner.examples import load_example
    from planner.planning import plan
    from planner.production.planning import plan_production
    from planner.production.result import ProductionPlan
    from planner.project import Project, load_project
    from planner.project.production import ProductionProject, load_production
    from planner.result import Plan

__version__ = "0.1.0"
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
        "planner.examples": ("load_example",),
        "planner.planning": ("plan",),
        "planner.production.planning": ("plan_production",),
        "planner.production.result": ("ProductionPlan",),
        "planner.project": ("Project", "load_project"),
        "planner.project.production": ("ProductionProject", "load_production"),
        "planner.result": ("Plan",),
    },
)
