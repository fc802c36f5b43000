import numpy as np
import plotly.graph_objects as go
import pytest

from pwcc.core import Parameters, Partition, solve
from pwcc.core.budget import Budget
from pwcc.core.pipeline import run_stages
from pwcc.core.studies.series import measure_each
from pwcc.core.studies.sweeps import map_epsilon_and_walk, sweep_beta
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.studies.sweeps import beta_figure, map_figure
from pwcc.explorer.inputs.cache import Cache
from pwcc.explorer.text import study_sentences

TOUR = load_demo("tour")
GRID = {"epsilons": (0.5, 1.0), "walk_lengths": (0, 2, 30)}


class Spy(Cache):
    def __init__(self):
        super().__init__()
        self.computed = []

    def __call__(self, kind, key, compute, /):
        def noted():
            result = compute()
            self.computed.append(kind)
            return result

        return super().__call__(kind, key, noted)


def test_a_cell_of_the_map_is_what_solve_gives_there():
    sweep = map_epsilon_and_walk(solve(TOUR, Parameters(beta=1.0), seed=3), Budget(), Cache(), **GRID)
    assert len(set(sweep.costs.values())) > 1
    for (epsilon, steps), cell in sweep.outcomes.items():
        run = solve(TOUR, Parameters(beta=1.0, epsilon=epsilon, walk_length=steps), seed=3)
        assert (cell.cost, cell.lp_value) == (run.rounding.cost, run.relaxation.value)
        assert cell.admissible == len(run.admissible.pairs)


def test_a_column_of_the_beta_sweep_is_what_solve_gives_from_the_users_start():
    start = Partition(np.arange(12) // 4)
    sweep = sweep_beta(solve(TOUR, initial=start), Budget(), betas=(0.02, 2.0))
    assert sweep.outcomes[0.02,].atoms > sweep.outcomes[2.0,].atoms
    for (beta,), cell in sweep.outcomes.items():
        run = solve(TOUR, Parameters(beta=beta), initial=start)
        sizes = [len(atom) for atom in run.atoms.partition.clusters]
        assert cell.cost == run.rounding.cost
        assert cell.inside_atoms == sum(size * (size - 1) // 2 for size in sizes)
        assert cell.admitted == sum(sizes[i] * sizes[j] for i, j in run.admissible.pairs)


def test_moving_a_slider_that_the_map_spans_recomputes_no_cell():
    memory = Spy()
    map_epsilon_and_walk(solve(TOUR), Budget(), memory, **GRID)
    memory.computed.clear()
    moved = solve(TOUR, Parameters(epsilon=0.83, walk_length=7))
    assert map_epsilon_and_walk(moved, Budget(0), memory, **GRID).missing == 0
    assert memory.computed == []


def test_cells_with_equal_admissible_pairs_share_one_lp():
    memory = Spy()
    run = solve(TOUR, Parameters(constants="paper"))
    map_epsilon_and_walk(run, Budget(), memory, epsilons=(0.5, 1.0), walk_lengths=(30, 297))
    assert memory.computed.count("relaxation") == 1


def test_work_that_time_interrupts_is_dropped_and_not_stored():
    class Clock(Budget):
        expired = False

    memory, clock = Spy(), Clock()

    def measure(item, own):
        clock.expired = item == "b"
        own.report("working")
        return own.remaining

    options = {"noun": "Item", "key": str, "time_limit": np.inf, "budget": clock, "memory": memory}
    assert measure_each("abc", measure, **options)[0] == {"a": np.inf}
    assert memory.computed == ["Item"]


def test_a_progress_callback_can_cancel_a_sweep():
    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep_beta(solve(TOUR), Budget(progress=cancel))


def test_the_map_draws_each_cell_at_its_setting_and_frames_the_current_one():
    run = solve(TOUR, Parameters(epsilon=1.0, walk_length=30))
    figure = go.Figure(map_figure(run, map_epsilon_and_walk(run, Budget(), **GRID)).spec)
    kept, cost = figure.select_traces({"type": "heatmap"})
    assert (kept.z[1][2], cost.z[1][2]) == (len(run.admissible.pairs), run.rounding.cost)
    assert cost.z[0][0] == solve(TOUR, Parameters(walk_length=0)).rounding.cost
    assert [(shape.x0, shape.y0) for shape in figure.layout.shapes] == [(1.5, 0.5)] * 2


def test_a_position_between_cells_frames_none_of_them():
    run = solve(TOUR, Parameters(epsilon=0.75, walk_length=1))
    figure = go.Figure(map_figure(run, map_epsilon_and_walk(run, Budget(0), **GRID)).spec)
    assert not figure.layout.shapes
    assert [(t.x[0], t.y[0]) for t in figure.select_traces({"mode": "markers"})] == [(0.5, 0.5)] * 2


def test_the_beta_figure_draws_the_runs_cost_and_pairs():
    run = solve(TOUR, Parameters(beta=2.0))
    figure = go.Figure(beta_figure(run, sweep_beta(run, Budget(), betas=(0.02, 2.0))).spec)
    drawn = {trace.name: trace.y for trace in figure.data}
    assert drawn["paper's rounding"][1] == run.rounding.cost
    assert drawn["LP value"][1] == run.relaxation.value
    assert drawn["inside an atom"][1] == (run.atoms.partition.together.sum() - 12) / 2


def test_cells_without_time_or_without_a_rounding_show_no_cost():
    memory = Cache()
    run = run_stages(TOUR, Parameters(constants="paper", samples=1), 0, Budget(), 60, memory=memory)
    map_epsilon_and_walk(run, Budget(), memory, epsilons=(0.5,), walk_lengths=(0,))
    sweep = map_epsilon_and_walk(run, Budget(0), memory, epsilons=(0.5,), walk_lengths=(0, 2))
    assert (sweep.missing, sweep.costs) == (1, {})
    assert list(go.Figure(map_figure(run, sweep).spec).select_traces({"mode": "text"}))[1].text == (
        "abort",
        "…",
    )
    assert study_sentences.sweep_notices(run, sweep) == ["Algorithm 3 aborted on every attempt at 1 setting."]
