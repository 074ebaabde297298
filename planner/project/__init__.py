"""What a project may hold: its schema, its checks, and the examples."""

from planner.project.document import read_data
from planner.project.drilling import Project, load_project, parse_project
from planner.project.keys import Key
from planner.project.schema import describe

__all__ = [
    "Key",
    "Project",
    "describe",
    "load_project",
    "parse_project",
    "read_data",
]
