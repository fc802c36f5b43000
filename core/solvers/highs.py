"""The small part of HiGHS that the solvers use."""

import highspy
import numpy as np

from pwcc.core.budget import Budget


def new_model() -> highspy.Highs:
    """A silent model for the serial simplex method."""
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("solver", "simplex")
    model.setOptionValue("presolve", "off")
    model.setOptionValue("primal_feasibility_tolerance", 1e-9)
    return model


def run(model: highspy.Highs, budget: Budget, message: str) -> bool:
    """Solve, reporting on the way, and say whether the optimum was reached."""
    # Pausing by iterations, unlike pausing by the clock, leaves the result reproducible.
    model.setOptionValue("simplex_iteration_limit", int(np.clip(2e7 / (model.getNumNz() + 1), 100, 2000)))
    while True:
        model.run()
        status = model.getModelStatus()
        if status != highspy.HighsModelStatus.kIterationLimit or budget.expired:
            return status == highspy.HighsModelStatus.kOptimal
        budget.report(message)
