import signal

import pulp
import pytest

from pwcc.core.budget import Budget
from pwcc.core.solvers.numerics.general_lp import GeneralLP


def ring(size):
    """Triples around a cycle each need 1.5. The optimum is half the size."""
    problem = pulp.LpProblem("ring", pulp.LpMinimize)
    x = [problem.add_variable(f"x{index}", 0, 1) for index in range(size)]
    for index in range(size):
        problem += x[index] + x[index - 1] + x[index - 7] >= 1.5
    problem += pulp.lpSum(x)
    return problem


def test_the_duals_prove_the_optimum_and_no_more():
    problem = ring(31)
    program = GeneralLP(problem, at_most=1)
    assert program.solve(Budget(), "").sum() == pytest.approx(15.5)
    assert program.bound(problem.objective) == pytest.approx(15.5)
    assert program.bound(0.5 * problem.objective) <= 7.75


def test_ctrl_c_inside_the_solver_is_no_time_out(monkeypatch):
    poll, sent = GeneralLP._poll, []

    def interrupted(*arguments):
        if not sent:
            sent.append(signal.raise_signal(signal.SIGINT))
        poll(*arguments)

    monkeypatch.setattr(GeneralLP, "_poll", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            GeneralLP(ring(301), at_most=1).solve(Budget(), "")
    finally:
        signal.signal(signal.SIGINT, before)
