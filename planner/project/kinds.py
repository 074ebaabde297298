"""For what takes a project of either kind."""

from planner.project.document import Data
from planner.project.drilling import Project, parse_project
from planner.project.production import ProductionProject, is_production, parse_production


def parse_any(data: Data, source: str | None = None) -> Project | ProductionProject:
    return (parse_production if is_production(data) else parse_project)(data, source)
