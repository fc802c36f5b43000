"""Drive a stock Firefox through WebDriver BiDi. Playwright can drive only its own patched build."""

import itertools
import json
import time
from contextlib import contextmanager

from browsing import Server
from proxying import program
from websockets.sync.client import connect

PATIENCE = 90  # seconds
# With these it reaches nothing but loopback.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


@contextmanager
def launch_firefox(folder):
    lines = (f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items())
    (folder / "user.js").write_text("\n".join(lines))
    command = [program("firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", str(folder)]
    with (
        Server(command, folder, ["--remote-debugging-port"]) as server,
        connect(
            f"ws://127.0.0.1:{server.port}/session", proxy=None, max_size=None, open_timeout=PATIENCE
        ) as socket,
    ):
        yield Firefox(socket)


class Firefox:
    """One tab. `errors` collects what its scripts throw or log as errors."""

    def __init__(self, socket):
        self._socket, self._numbers, self.errors = socket, itertools.count(), []
        self._call("session.new", capabilities={})
        self._call("session.subscribe", events=["log.entryAdded"])
        self._tab = self._call("browsingContext.create", type="tab")["context"]
        self._call("browsingContext.setViewport", context=self._tab, viewport={"width": 1280, "height": 720})

    def _call(self, method, **parameters):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": parameters}))
        while (message := json.loads(self._socket.recv(PATIENCE))).get("id") != number:
            if message.get("params", {}).get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def value(self, expression):
        """Of a JavaScript expression, which can use `all(selector)` for an array of elements."""
        script = (
            f"((all) => JSON.stringify(({expression}) ?? null))((s) => [...document.querySelectorAll(s)])"
        )
        result = self._call(
            "script.evaluate", expression=script, target={"context": self._tab}, awaitPromise=False
        )
        assert result["type"] == "success", result["exceptionDetails"]["text"]
        return json.loads(result["result"]["value"])

    def until(self, expression):
        """Wait until it is true and the page is at rest."""
        deadline = time.monotonic() + PATIENCE
        while not self.value(f"document.documentElement?.dataset.live === 'idle' && Boolean({expression})"):
            assert time.monotonic() < deadline, (expression, self.errors)
            time.sleep(0.1)

    def texts(self, selector):
        return self.value(f"all({json.dumps(selector)}).map((each) => each.textContent.trim())")

    def open(self, url):
        self._call("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def point(self, selector, *fractions, press=True):
        """Move the mouse to fractions of the first visible element's width. Pressed, that is a click or a drag."""
        element = f"all({json.dumps(selector)}).find((each) => each.checkVisibility())"
        self.until(element)
        box = self.value(
            f"({element}.scrollIntoView({{block: 'nearest'}}), {element}.getBoundingClientRect())"
        )
        first, *rest = (
            {"type": "pointerMove", "x": box["x"] + at * box["width"], "y": box["y"] + box["height"] / 2}
            for at in fractions or [0.5]
        )
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        steps = [first, down, *rest, up] if press else [first, *rest]
        self._call(
            "input.performActions",
            context=self._tab,
            actions=[{"type": "pointer", "id": "mouse", "actions": steps}],
        )
