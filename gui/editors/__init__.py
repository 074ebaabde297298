"""The forms and tables in which a project is edited."""
