"""The open project, its recovery copy, and the workers. Nothing here draws."""
