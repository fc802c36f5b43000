"""What an address means, and which address shows a state."""

from urllib.parse import parse_qsl, urlencode

from pwcc.core import InputError
from pwcc.demo_data.catalogue import DEFAULT_DEMO, OPENING_DEMO
from pwcc.explorer.inputs import links
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import OWN, from_query
from pwcc.explorer.menu import OVERVIEW, TITLES
from pwcc.explorer.stage_pictures import INSTANCE
from pwcc.explorer.state import instances, learning
from pwcc.explorer.state.model import Link, OwnInstance, State, replace
from pwcc.explorer.state.versions import current, version_of


def query_of(state: State) -> str:
    """The settings as the address bar shows them. `upload` names the version of the user's instance.

    Only an instance that came in a link stays in the address, and only until it is edited.
    """
    own = state.own
    if own and isinstance(own.origin, Link) and not own.position:
        query = links.query_with(state.settings, own.origin.text)
        if len(query) <= links.LONGEST_QUERY:
            return query
    return urlencode(state.settings.to_query() | ({"upload": own.token} if own else {}))


def navigate(state: State, page: str, query: str) -> State:
    """Show what an address says. Only the bare one opens the showcase: other links without `demo` mean the tour."""
    values = dict(parse_qsl(query)) if query or page != OVERVIEW else {"demo": OPENING_DEMO}
    token, linked = values.pop("upload", None), values.pop(links.KEY, None)
    settings, notices = from_query(values)
    if page not in TITLES:
        notices += [f"There is no page called {page[:40]}."] * (page != "overview")
        page = OVERVIEW
    # The Instance page used to be at "/".
    if page == OVERVIEW and settings.view in [picture.key for picture in INSTANCE.pictures]:
        page = INSTANCE.key
    before, state = state, replace(state.on_page(page), settings=settings).with_notice(*notices)
    if linked is not None:
        state = _with_linked_instance(state, Link(linked))
    elif settings.demo == OWN:
        state = _with_own_instance(state, token)
    if current(state).source.instance.fingerprint != current(before).source.instance.fingerprint:
        state = replace(state, unread=None)
    for end in ("u", "v"):
        if (name := getattr(state.settings, end)) not in (None, *current(state).source.instance.names):
            state = state.with_notice(
                f"Ignored {end}={name[:40]} in the link: the instance has no such vertex."
            )
    return learning.arrive(state)


def find_version(state: State, token: str | None) -> OwnInstance | None:
    """The user's instance at the version that a token names; without a token, the one last used."""
    for own in reversed(state.instances):
        if own.listed and token in (None, own.token):
            return own
    for own in reversed(state.instances):
        if token in own.tokens:
            return replace(own, position=own.tokens.index(token))
    return None


def share(state: State) -> None:
    """Let this state's address open its instance in the visitor's other tabs too, while the cache holds it."""
    if (own := state.own) is not None:
        remember("upload", (state.visitor, own.token), lambda: own)


def _with_linked_instance(state: State, link: Link) -> State:
    new = OwnInstance(instances.next_number(state), "", link)
    try:
        own = find_version(state, new.token) or replace(new, title=version_of(new).source.title)
    except InputError as error:
        return _without_instance(state, str(error))
    return instances.show(state, own)


def _without_instance(state: State, reason: str) -> State:
    return state.with_settings(demo=DEFAULT_DEMO, u=None, v=None).with_notice(reason)


def _with_own_instance(state: State, token: str | None) -> State:
    if (own := find_version(state, token)) is not None:
        return instances.show(state, own)
    if (own := remember.find("upload", (state.visitor, token))) is not None:
        return instances.show(state, replace(own, number=instances.next_number(state)))
    gone = "The instance that this address was made with is not here. Import it again, or open its run file."
    return _without_instance(state, gone)
