"""Random sequences of actions, and what must hold after each."""

from urllib.parse import parse_qsl

import msgspec
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from pwcc.core import Instance, Parameters, solve
from pwcc.core.saving.run_file import SavedRun, run_file_text
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.menu import TITLES
from pwcc.explorer.state import actions as do
from pwcc.explorer.state import instances, saving, searches
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.files import pack_instance
from pwcc.explorer.state.model import Find, State
from pwcc.explorer.state.update import SearchNews, update
from pwcc.explorer.state.versions import EDITED, current, version_of
from pwcc.explorer.work.run_status import RunStatus

TRIANGLE = Instance([[0, 1, -3], [1, 0, 2], [-3, 2, 0]], "abc")
RUN = solve(TRIANGLE, Parameters(epsilon=0.3), 7)
FILES = {
    "pairs.csv": "a,b,1\nb,c,1\na,c,-5\nc,d,1",
    "points.csv": "name,x,y\na,0,0\nb,1,1\nc,5,5\nd,5,6",
    "bad.csv": "a,b,NaN",
    "run.json": run_file_text(SavedRun(RUN, "saved")),
}
PLACE, SMALL = st.integers(0, 40), st.sampled_from([-2.5, 0.0, 1.0, 7.0])
OTHER_ACTIONS = st.one_of(
    st.builds(do.Go, st.sampled_from(list(TITLES))),
    st.builds(do.Adjust, st.dictionaries(st.sampled_from(["leaves", "lp"]), st.integers(0, 2))),
    st.builds(
        do.Change,
        st.sampled_from(
            [
                *({"epsilon": 0.25}, {"beta": 1}, {"seed": 3}, {"constants": "paper"}, {"walk_length": None}),
                *(
                    {"size": 6},
                    {"present": True},
                    {"view": "vertices"},
                    {"frame": 3},
                    {"epsilon": 9},
                    {"x": 1},
                ),
            ]
        ),
        st.booleans(),
    ),
    st.builds(
        do.ChooseInstance, st.sampled_from(["triangle", "puzzle", "tour", "planted", 1, 2, 3, "nonsense"])
    ),
    st.sampled_from([do.OpenFile(name, text.encode()) for name, text in FILES.items()]),
    st.builds(
        do.ReadAgain,
        st.sampled_from(
            [
                {"missing": -2},
                {"format": "points", "threshold": 2},
                {"threshold": 9},
                {"format": "pajek"},
                {"header": True},
            ]
        ),
    ),
    st.builds(do.Pick, st.tuples(st.integers(0, 3)) | st.tuples(st.integers(0, 3), st.integers(0, 3))),
    st.builds(do.OpenLesson, st.sampled_from([None, *LESSONS])),
    st.builds(do.Answer, st.sampled_from(list(LESSONS)), st.integers(1, 4), st.integers(0, 1)),
    st.builds(do.Suggest, st.just("tour"), st.integers(0, 2)),
    st.builds(do.Hunt, st.sampled_from([4, 100_000, None])),
    st.builds(do.Shrink, st.none() | st.integers(1, 3)),
    st.builds(do.OpenFind, st.integers(1, 3)),
    st.sampled_from(
        [do.Undo(), do.DiscardFile(), do.Dismiss(), do.PinRun(), do.ReturnToPin(), do.StopSearch(), do.Stop()]
    ),
)


def content(source):
    """All of an instance that a user can tell."""
    points = source.points and (source.points.values.tolist(), source.points.threshold, source.points.labels)
    return source.instance.fingerprint, source.title, points, source.clustering, source.initial


def work(state):
    """What the user has made, but for the edits that they have undone."""
    versions = {token for own in state.instances if own.listed for token in own.tokens[: own.position + 1]}
    finds = {search.number for search in state.searches if search.find}
    return versions, finds, set(state.answers), {state.pin is not None} - {False}


def within_reach(state):
    _, *others = work(state)
    return {token for own in state.instances for token in own.tokens}, *others


class Explorer(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.state, self.visited = State(), [("", "")]

    def act(self, action):
        before = self.state
        self.state = after = update(
            before, action, lambda: RunStatus(RUN, final=True) if action == do.PinRun() else RunStatus(None)
        )
        said = set(after.notices) - set(before.notices)
        assert said or all(old <= new for old, new in zip(work(before), within_reach(after), strict=True))
        if after.problem and not isinstance(action, SearchNews):
            assert msgspec.structs.replace(after, problem="", held=None) == msgspec.structs.replace(
                before, problem="", held=None
            )
        if (
            isinstance(action, do.ReadAgain)
            and after.own
            and before.own
            and after.own.number == before.own.number
        ):
            old, new = current(before).source, current(after).source
            lost = (EDITED in old.notes and EDITED not in new.notes) or (
                old.clustering and not new.clustering
            )
            assert after.notices or not lost
        self.visited.append((after.page, query_of(after)))

    @rule(action=OTHER_ACTIONS)
    def anything(self, action):
        self.act(action)

    @rule(kind=st.integers(0, 10), one=PLACE, other=PLACE, number=SMALL, undone=st.booleans())
    def edit(self, kind, one, other, number, undone):
        before, source = self.state, current(self.state).source
        names = source.instance.names
        u, v = names[one % len(names)], names[other % len(names)]
        if before.held == "point":
            return self.act(do.DragPoint(u, 100, 100))
        self.act(
            [
                do.Flip(u, v),
                do.SetWeight(u, v, number),
                do.DragPoint(u, 8 * one, 5 * other),
                do.MovePoint(u, (number, 1.0)),
                do.AddPoint(f"p{one}", (number, 2.0)),
                do.AddVertex(f"v{one}", number, v),
                do.RemoveVertex(u),
                do.Repair("constant"),
                do.SetClustering(tuple(place % 2 for place in range(len(names))), "Halved."),
                do.Regroup(u, v),
                do.StartFromClustering(True),
            ][kind]
        )
        if undone and not self.state.problem:
            self.act(do.Undo())
            assert content(current(self.state).source) == content(source)
            assert self.state.settings.parameters == before.settings.parameters
            assert (self.state.settings.demo, self.state.settings.seed) == (
                before.settings.demo,
                before.settings.seed,
            )

    @rule(place=PLACE)
    def back(self, place):
        self.act(do.Navigate(*self.visited[place % len(self.visited)]))

    @rule(ended=st.booleans(), fails=st.booleans())
    def hear_of_a_search(self, ended, fails):
        if search := searches.running(self.state):
            find = Find(
                pack_instance(TRIANGLE), search.quantity, search.parameters, search.seed, "1", "", "", False
            )
            refused = fails and search.find is None
            self.act(
                SearchNews(search.number, None, True, "Refused.")
                if refused
                else SearchNews(search.number, find, ended)
            )

    @rule()
    def restart_the_server(self):
        shown = [content(version_of(own).source) for own in self.state.instances]
        remember.forget("version", "reading", "upload")
        self.state, _ = saving.load(*saving.save(self.state))
        assert [content(version_of(own).source) for own in self.state.instances] == shown

    @invariant()
    def the_state_survives_serialising(self):
        assert saving.load(*saving.save(self.state)) == (self.state, [])

    @invariant()
    def the_address_leads_back_to_the_same_place(self):
        state, query = self.state, query_of(self.state)
        if state.page == "lessons":  # There a link's settings give way to the student's own answers.
            return
        there = update(update(state, do.ChooseInstance("triangle")), do.Navigate(state.page, query))
        assert (there.page, there.settings, query_of(there)) == (state.page, state.settings, query)
        assert content(current(there).source) == content(current(state).source)
        assert ("upload" in dict(parse_qsl(query))) == (state.own is not None)

    @invariant()
    def every_instance_has_a_title_of_its_own(self):
        assert len(set(instances.titles(self.state).values())) == sum(
            own.listed for own in self.state.instances
        )


TestExplorer = Explorer.TestCase
TestExplorer.settings = settings(max_examples=120, stateful_step_count=40)
