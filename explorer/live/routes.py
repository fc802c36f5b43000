"""What the explorer adds to Streamlit's server: the socket, and the scripts that talk to it."""

import asyncio
import hashlib
from functools import cache
from importlib.metadata import version

from plotly.offline import get_plotlyjs
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.websockets import WebSocket

from pwcc.explorer.live.connection import Connection
from pwcc.explorer.resources import ASSETS
from pwcc.explorer.session.tab import TABS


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


async def _live(socket: WebSocket) -> None:
    """Only a page that Streamlit served knows its tab's key."""
    tab, loop = TABS.get(socket.path_params["key"]), asyncio.get_running_loop()
    if tab is None:
        await socket.close()
        return
    await socket.accept()
    connection = Connection(tab, lambda text: asyncio.run_coroutine_threadsafe(socket.send_text(text), loop))
    try:
        async for message in socket.iter_json():
            connection.receive(message)
    finally:
        connection.close()


def routes() -> list[BaseRoute]:
    """The routes to add to Streamlit's own."""
    return [
        WebSocketRoute("/pwcc/live/{key}", _live),
        Route(f"{files_url()}/plotly.js", _plotly),
        Mount(f"{files_url()}/js", StaticFiles(directory=ASSETS / "js")),
    ]
