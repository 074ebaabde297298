"""Constraints that hold with a chosen confidence under a warped Gaussian process."""

from engine.robust.risk import Risk

__all__ = ["Risk"]
