"""A limit on the search's work, so that a well of very many runs still gets its plan."""

from dataclasses import dataclass

POLISH = 3e8
"""The work after which one pattern search on the trips ends."""
PLACEMENT = 6e8
"""The work after which one trip count is refined no further."""
SEARCH = 2.5e9
"""The work after which no further trip counts are tried."""


@dataclass
class Work:
    """Work done, in steps of about a nanosecond.

    It is counted rather than timed, so that the same input gives the same plan. A search that is
    cut short still has a true bound, only a looser one.
    """

    spent: float = 0.0

    @property
    def exhausted(self) -> bool:
        return self.spent > SEARCH
