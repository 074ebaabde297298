"""Experiments that are run on demand: the paper's figures, and survival on known curves."""
