"""What a find measures now. The sentence that came with it holds only for the code and settings of that time."""

from pwcc.core import InputError, Instance, Parameters
from pwcc.core.budget import Budget, Progress
from pwcc.core.hunting import measure
from pwcc.explorer.inputs.stages_file import current_code
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.state.files import pack_instance
from pwcc.explorer.state.model import Find


def measured_now(view: View, find: Find, instance: Instance, parameters: Parameters, seed: int) -> str:
    """The find's quantity on this instance at these settings, with today's stages, as a sentence."""
    stages, limit = view.request.stages, view.settings.time_limit
    if isinstance(stages, InputError):
        return f"{find.quantity} cannot be measured until the stages file is mended."
    if (find.parameters, find.seed, find.code) == (parameters, seed, current_code()) and (
        not view.state.held and pack_instance(instance) == find.instance
    ):
        return f"{find.quantity}: {find.measured}"

    def compute(budget: Budget) -> str:
        def give_way(news: Progress) -> None:
            budget.report(news.message)

        try:
            return measure(
                instance, find.quantity, parameters, seed, stages=stages, time_limit=limit, progress=give_way
            ).text
        except InputError as error:
            return str(error)

    key = instance.fingerprint, find.quantity, parameters, seed, stages, limit
    return f"{find.quantity}: {if_ready(lambda: view.study('measure', key, compute, limit)) or 'being measured…'}"
