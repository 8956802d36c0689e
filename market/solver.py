"""CP-SAT, set up so that a model always gives the same answer."""

from ortools.sat.python import cp_model


def repeatable_solver(limit: float) -> cp_model.CpSolver:
    """One worker, stopped by a count of its work and never by the clock."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = limit
    # CP-SAT would take Ctrl-C for a limit, and hand back an answer that no other run repeats.
    solver.parameters.catch_sigint_signal = False
    return solver
