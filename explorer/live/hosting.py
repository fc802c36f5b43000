"""Whom the server answers, and how it sets itself up for them. It reads Streamlit's settings, so that `pwcc` and
`streamlit run` behave alike."""

import ipaddress
import logging
import os
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed
from threadpoolctl import threadpool_limits

from pwcc.core import InputError
from pwcc.core.text import quote
from pwcc.explorer.inputs import limits
from pwcc.explorer.inputs.settings import MAX_TIME_LIMIT, MIN_TIME_LIMIT
from pwcc.explorer.work import memory
from pwcc.explorer.work.compiling import compile_once

TIME_LIMIT_VARIABLE = "PWCC_MAX_TIME_LIMIT"

_log = logging.getLogger(__name__)


def _name_in(address: str) -> str:
    """The host's name in a URL, or in a "name:port"."""
    try:
        return (urlsplit(address if "//" in address else f"//{address}").hostname or "").rstrip(".")
    except ValueError:
        return ""


def is_loopback(name: str | None) -> bool:
    """Whether this name or address always means the machine that uses it."""
    try:
        return name == "localhost" or ipaddress.ip_address(name or "").is_loopback
    except ValueError:
        return False


def _is_private() -> bool:
    """Whether the server is meant for this machine alone."""
    return all(map(is_loopback, [st.get_option("server.address"), *st.get_option("server.allowedHosts")]))


def _refusal(scope: Scope) -> str | None:
    headers = Headers(scope=scope)
    host, origin = headers.get("host", ""), headers.get("origin")
    name = _name_in(host)
    if not is_host_allowed(host) or (_is_private() and not is_loopback(name)):
        return f"This explorer does not answer to the host name {quote(name)}."
    if origin is None or not (scope["type"] == "websocket" or "/pwcc/" in scope["path"]):
        return None
    # Streamlit would also admit any page on this machine, and would ask another host for the machine's address.
    trusted = {*map(_name_in, st.get_option("server.corsAllowedOrigins"))} - {""}
    if origin.partition("://")[2] == host or _name_in(origin) in trusted:
        return None
    if not st.get_option("server.enableCORS"):
        return None
    return f"This explorer does not answer pages from {quote(origin)}."


class Guard:
    """Refuses a foreign Host or Origin, for Streamlit's routes and ours alike.

    Any site may send requests to this machine, and may point a name of its own at it to read the answers.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer one request."""
        answer = self._app
        if scope["type"] != "lifespan" and (refusal := _refusal(scope)):
            refusal += (
                " To allow that, start it with --allow-host NAME."
                " Under `streamlit run`, set server.allowedHosts and server.corsAllowedOrigins."
            )
            _log.warning(refusal)  # A browser does not say why a socket was refused.
            answer = PlainTextResponse(refusal, 403) if scope["type"] == "http" else WebSocketClose()
        await answer(scope, receive, send)


def _limits() -> limits.Limits:
    usual = limits.Limits() if _is_private() else limits.SHARED
    if not (text := os.environ.get(TIME_LIMIT_VARIABLE)):
        return usual
    try:
        if MIN_TIME_LIMIT <= float(text) <= MAX_TIME_LIMIT:
            return replace(usual, time_limit=float(text))
    except ValueError:
        pass
    raise InputError(f"{TIME_LIMIT_VARIABLE} must be from {MIN_TIME_LIMIT:g} to {MAX_TIME_LIMIT:g} seconds.")


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Set the limits, and tune the process for many short jobs."""
    limits.in_force = _limits()
    # A redraw gives up the interpreter's lock at every NumPy call. By default it would wait 5 ms to get it back.
    sys.setswitchinterval(0.0005)
    # A matrix product would wait for a core that the browser has, and BLAS's idle threads spin on that core.
    threadpool_limits(1, "blas")
    memory.keep_little_in_reserve()
    threading.Thread(target=compile_once, daemon=True).start()
    yield
