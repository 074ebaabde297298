"""Constraints that hold with a chosen confidence under a warped Gaussian process."""

from typing import TYPE_CHECKING

from engine.lazy import lazy_names
from engine.robust.errors import NoSolutionError, SolverError
from engine.robust.risk import Risk

if TYPE_CHECKING:
    from engine.robust.boxes import WorstCase, worst_case
    from engine.robust.calibration import Calibrated, calibrate
    from engine.robust.constraints import ChanceConstraint, RobustConstraint
    from engine.robust.evaluation import is_convex, uncertain_sum
    from engine.robust.procedure import Solution, joint_chance, solve, solve_calibrated

__all__ = [
    "Calibrated",
    "ChanceConstraint",
    "NoSolutionError",
    "Risk",
    "RobustConstraint",
    "Solution",
    "SolverError",
    "WorstCase",
    "calibrate",
    "is_convex",
    "joint_chance",
    "solve",
    "solve_calibrated",
    "uncertain_sum",
    "worst_case",
]

__getattr__ = lazy_names(
    __name__,
    {
        "engine.robust.boxes": ("WorstCase", "worst_case"),
        "engine.robust.calibration": ("Calibrated", "calibrate"),
        "engine.robust.constraints": ("ChanceConstraint", "RobustConstraint"),
        "engine.robust.evaluation": ("is_convex", "uncertain_sum"),
        "engine.robust.procedure": ("Solution", "joint_chance", "solve", "solve_calibrated"),
    },
)
