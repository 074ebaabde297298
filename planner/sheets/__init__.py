"""One reader for every table that users bring: delimited text, workbooks and the clipboard."""

from planner.sheets.roles import Role
from planner.sheets.sheet import SETTINGS, Sheet, read_table, rows_named

__all__ = ["SETTINGS", "Role", "Sheet", "read_table", "rows_named"]
