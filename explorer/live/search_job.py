"""A hunt or a shrink as a job, whose best instance is reported as it changes."""

from functools import partial
from typing import Any

from pwcc.core import InputError, hunting
from pwcc.explorer.inputs.stages_file import current_code, current_stages
from pwcc.explorer.state.files import pack_instance, unpack_instance
from pwcc.explorer.state.model import Find, Search
from pwcc.explorer.state.update import SearchNews
from pwcc.explorer.text import hunt_text
from pwcc.explorer.work.compiling import compile_once
from pwcc.explorer.work.jobs import Job, JobSet

_NEWS_INTERVAL = 0.5  # seconds


class SearchJob:
    """Runs a search with the stages as they are now."""

    def __init__(self, search: Search, jobs: JobSet) -> None:
        self.number, self._search = search.number, search
        stages, self._code = current_stages(), current_code()
        self._seen: hunting.Find | None = None
        self._reported: hunting.Find | None = None

        def watch(find: hunting.Find) -> None:
            if self._seen is None or find.seconds > self._seen.seconds + _NEWS_INTERVAL:
                self._seen = find
                jobs.on_news()

        def compute(job: Job[hunting.Find]) -> hunting.Find:
            if isinstance(stages, InputError):
                raise stages.with_traceback(None)
            job.off_the_clock(compile_once)
            origin = None if search.origin is None else unpack_instance(search.origin)
            start: Any = partial(hunting.hunt, size=search.size, start=origin)
            if search.start is not None:
                start = partial(hunting.shrink, unpack_instance(search.start), at_least=search.at_least)
            asked = {name: getattr(search, name) for name in ("quantity", "parameters", "seed", "time_limit")}
            found: hunting.Find = start(**asked, stages=stages, progress=job.report, watch=watch)
            return found

        self._job = jobs.start("search", search.number, compute)

    def news(self) -> SearchNews | None:
        """What has happened since the last call, if anything."""
        job, search = self._job, self._search
        ended = job.ended
        best = job.result or self._seen
        if best is self._reported and not ended:
            return None
        self._reported, find, shrunk = best, None, search.start is not None
        if best is not None:
            effort = (
                hunt_text.shrunk(best, search.size) if shrunk else hunt_text.hunted(best, search.quantity)
            )
            asked = search.quantity, search.parameters, search.seed
            find = Find(
                pack_instance(best.instance), *asked, best.measurement.text, self._code, effort, shrunk
            )
        return SearchNews(search.number, find, ended, str(job.error or ""))
