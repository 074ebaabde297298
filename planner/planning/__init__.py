"""From a project to its plan: fits, plans, their warnings and their results."""
