"""Ways to place the trips and choose the settings."""

from engine.drilling.strategies.base import Strategy
from engine.drilling.strategies.flat_out import FlatOut
from engine.drilling.strategies.global_search import GlobalSearch

STRATEGIES: dict[str, Strategy] = {each.name: each for each in (GlobalSearch(), FlatOut())}

__all__ = ["STRATEGIES", "Strategy"]
