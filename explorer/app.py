"""The app. Imported, it is the server. Run by Streamlit, it draws the sidebar and the element that holds the page."""

from typing import Any

import streamlit as st
from starlette.middleware import Middleware

from pwcc.explorer.live.hosting import Guard, lifespan
from pwcc.explorer.live.routes import files_url, routes
from pwcc.explorer.live.sidebar import Sidebar
from pwcc.explorer.live.tab import TABS
from pwcc.explorer.menu import TITLES
from pwcc.explorer.resources import asset, render, style_sheet
from pwcc.explorer.state.model import State

_LOADER = """export default (host) => {
  import(new URL(".FILES/js/mount.js", location.href)).then(
    ({ mount }) => mount(host),
    () => (host.parentElement.innerHTML = host.data.failure),
  );
};"""


def _host(key: str, html: str, failure: str = "", **data: Any) -> Any:
    """An element whose content Streamlit leaves alone. The page's own scripts fill it, or else `failure` does."""
    script = _LOADER.replace("FILES", files_url())
    component = st.components.v2.component("pwcc_host", js=script, isolate_styles=False)
    data |= {"html": str(html), "failure": str(failure)}
    return component(key=key, data=data, on_sidebar_change=lambda: None)


@st.fragment(run_every="1d")
def _rerun_after_reconnecting() -> None:
    """Streamlit runs the script again after a lost connection only if it has a fragment with a timer."""


def _show() -> None:
    st.set_page_config(page_icon=asset("icon.svg"), layout="wide", initial_sidebar_state=280)
    # Every path is the same page to Streamlit. The address and the history belong to `router.js`.
    paths = [
        st.Page(lambda: None, title=title, url_path=page, default=not page) for page, title in TITLES.items()
    ]
    st.navigation(paths, position="hidden")
    st.html(f"<style>{style_sheet()}</style>")
    page = _host("page", render("header.html#app"), render("header.html#no_scripts"), connects=True)
    # The browser says which tab this is, and says so again whenever the sidebar must change.
    tab = TABS.get((page.get("sidebar") or {}).get("tab", ""))
    state = tab.state if tab else State()
    st.set_page_config(f"{TITLES[state.page]} · pwcc" if tab else "pwcc")
    with st.sidebar:
        sidebar = Sidebar(state, tab.dispatch if tab else None)
        sidebar.instance()
        _host("sliders", render("header.html#sliders", dock=False))
        sidebar.settings()
    _host("drawn", "", drawn_for=tab.key if tab else "")
    _rerun_after_reconnecting()


if __name__ == "__main__":
    _show()
else:
    app = st.App(__file__, routes=routes(), middleware=[Middleware(Guard)], lifespan=lifespan)
