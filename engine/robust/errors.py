"""What can go wrong in solving a Pyomo model."""


class SolverError(RuntimeError):
    """The solver cannot be run."""


class NoSolutionError(SolverError):
    """No start led to a solution that could be certified. The model may be infeasible."""
