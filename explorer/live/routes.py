"""What the explorer adds to Streamlit's server: the socket, the scripts that talk to it, and the downloads."""

import asyncio
import hashlib
from functools import cache
from importlib.metadata import version
from urllib.parse import urlsplit

import msgspec
from plotly.offline import get_plotlyjs
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.websockets import WebSocket

from pwcc.explorer.live.connection import Connection, Hello
from pwcc.explorer.live.tab import TABS
from pwcc.explorer.resources import ASSETS

_OTHER_RELEASE = 4000  # the code on which the browser reloads


@cache
def files_url() -> str:
    """The address of the scripts. It changes with them, so a browser never mixes two releases."""
    digest = hashlib.sha256(version("plotly").encode())
    for path in sorted((ASSETS / "js").iterdir()):
        digest.update(path.read_bytes())
    return f"/pwcc/{digest.hexdigest()[:12]}"


def _plotly(_: Request) -> Response:
    # Compressing 5 MB takes longer than sending them over loopback.
    headers = {"Cache-Control": "max-age=31536000, immutable", "Content-Encoding": "identity"}
    return Response(get_plotlyjs(), media_type="text/javascript", headers=headers)


def _download(request: Request) -> Response:
    tab = TABS.get(request.query_params.get("tab", ""))
    if tab is None or (download := tab.downloads.get(request.query_params.get("name", ""))) is None:
        return PlainTextResponse("This file is no longer on the page.", 404)
    return Response(
        download.data(), media_type="application/octet-stream", headers={"Cache-Control": "no-store"}
    )


async def _live(socket: WebSocket) -> None:
    """Any site may open a socket to this machine, so only the explorer's own pages are answered."""
    origin, loop = socket.headers.get("origin"), asyncio.get_running_loop()
    if origin is not None and urlsplit(origin).netloc != socket.headers.get("host"):
        await socket.close()
        return
    await socket.accept()
    if f"/pwcc/{socket.path_params['release']}" != files_url():
        await socket.close(_OTHER_RELEASE)
        return
    connection = None

    def send(text: str) -> None:
        asyncio.run_coroutine_threadsafe(socket.send_text(text), loop)

    try:
        async for message in socket.iter_text():
            if connection is None:
                connection = await run_in_threadpool(
                    Connection, msgspec.json.decode(message, type=Hello), send
                )
            else:
                connection.receive(message)
    finally:
        if connection is not None:
            connection.close()


def routes() -> list[BaseRoute]:
    """The routes to add to Streamlit's own."""
    return [
        WebSocketRoute("/pwcc/{release}/live", _live),
        Route(f"{files_url()}/download", _download),
        Route(f"{files_url()}/plotly.js", _plotly),
        Mount(f"{files_url()}/js", StaticFiles(directory=ASSETS / "js")),
    ]
