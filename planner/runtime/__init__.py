"""Processes: their start, their jobs, and the log of their errors."""

VERSION = "0.1.0"
