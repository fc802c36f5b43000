"""What the explorer adds to Streamlit's server: the socket, the scripts that talk to it, and the downloads."""

import asyncio
import gzip
import hashlib
import threading
from functools import cache
from importlib.metadata import version

import msgspec
from plotly.offline import get_plotlyjs
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.websockets import WebSocket

from pwcc.explorer.live.connection import Connection, Hello
from pwcc.explorer.live.tab import TABS, has_room_for
from pwcc.explorer.resources import ASSETS

# The codes on which the browser reloads, and on which it says that the server is full.
_OTHER_RELEASE, _FULL = 4000, 4001
# The routes answer under any path, since `server.baseUrlPath` is not known yet when they are made.
_ANY_BASE = "/{base:path}"

_making_files = threading.Semaphore(2)


@cache
def files_url() -> str:
    """The address of the scripts. It changes with them, so a browser never mixes two releases."""
    digest = hashlib.sha256(version("plotly").encode())
    for path in sorted((ASSETS / "js").iterdir()):
        digest.update(path.read_bytes())
    return f"/pwcc/{digest.hexdigest()[:12]}"


@cache
def _compressed_plotly() -> bytes:
    return gzip.compress(get_plotlyjs().encode(), 6)


def _plotly(request: Request) -> Response:
    headers = {"Cache-Control": "max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(get_plotlyjs(), media_type="text/javascript", headers=headers)
    headers["Content-Encoding"] = "gzip"
    return Response(_compressed_plotly(), media_type="text/javascript", headers=headers)


def _download(request: Request) -> Response:
    tab = TABS.get(request.query_params.get("tab", ""))
    if tab is None or (download := tab.downloads.get(request.query_params.get("name", ""))) is None:
        return PlainTextResponse("This file is no longer on the page.", 404)
    with _making_files:
        data = download.data()
    return Response(data, media_type="application/octet-stream", headers={"Cache-Control": "no-store"})


async def _live(socket: WebSocket) -> None:
    loop = asyncio.get_running_loop()
    await socket.accept()
    if f"/pwcc/{socket.path_params['release']}" != files_url():
        await socket.close(_OTHER_RELEASE)
        return
    connection = None

    def send(text: str) -> None:
        asyncio.run_coroutine_threadsafe(socket.send_text(text), loop)

    try:
        async for message in socket.iter_text():
            if connection is not None:
                connection.receive(message)
                continue
            hello = msgspec.json.decode(message, type=Hello)
            if not has_room_for(hello.tab, hello.visitor):
                await socket.close(_FULL)
                return
            connection = await run_in_threadpool(Connection, hello, send)
    finally:
        if connection is not None:
            connection.close()


def routes() -> list[BaseRoute]:
    """The routes to add to Streamlit's own. `hosting.Guard` stands before them all."""
    files = _ANY_BASE + files_url().removeprefix("/")
    return [
        WebSocketRoute(_ANY_BASE + "pwcc/{release}/live", _live),
        Route(f"{files}/download", _download),
        Route(f"{files}/plotly.js", _plotly),
        Mount(f"{files}/js", StaticFiles(directory=ASSETS / "js")),
    ]
