"""Why a slider has no marks on this instance."""

from pwcc.core import Run


def _beta(run: Run) -> str:
    groups = run.initial.partition.sizes > 1
    flawed = run.initial.partition.membership @ run.atoms.disagreement > 0
    if not groups.any():
        reason = "every vertex starts alone"
    elif not flawed[groups].any():
        reason = "every starting group is flawless"
    else:
        reason = "no flawed group is judged differently anywhere on this track"
    return f"β changes nothing here: {reason}."


def _no_walk(run: Run) -> str:
    if len(run.atoms.partition) == 1:
        return "there is only one atom"
    return "" if run.walk.positive.any() else "no + pair joins two atoms"


def _walk_length(run: Run) -> str:
    if reason := _no_walk(run):
        return f"t changes nothing here: {reason}."
    return "t moves only the walk: the same pairs pass at every length."


def _epsilon(run: Run) -> str:
    parameters = run.parameters
    if parameters.kappa is not None:
        reason = "the pairs' test is set under Advanced"
    elif parameters.constants == "paper":
        reason = "the paper's test is lenient at every ε"
    else:
        reason = _no_walk(run) or "no pair is near the test's limit"
    return f"ε moves only the last stages: {reason}."


def idle_note(name: str, run: Run) -> str:
    """For a slider along which neither the atoms nor the admissible pairs change."""
    return {"beta": _beta, "walk_length": _walk_length, "epsilon": _epsilon}[name](run)
