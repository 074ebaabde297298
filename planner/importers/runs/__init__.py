"""A bit record: one row for each run. It gives motor life, bit life and each layer's rock."""

from planner.importers.runs.importer import IMPORTER

__all__ = ["IMPORTER"]
