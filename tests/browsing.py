"""Drive the explorer in Chromium as a user would."""

import re
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import BrowserContext, expect

from pwcc.core.parameters import SETTINGS

expect.set_options(timeout=30_000)

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

IDLE = """() => {
  const app = document.querySelector('[data-testid=stApp]');
  const plots = [...document.querySelectorAll('pwcc-plot:not(.pwcc-stale)')];
  const sidebar = document.documentElement.dataset.sidebar === 'ready' || !document.querySelector('.pwcc-app');
  const drawn = app?.dataset.testScriptState === 'notRunning' && sidebar;
  return (drawn || document.querySelector('.pwcc-side'))
    && (document.documentElement.dataset.live === 'idle' || document.querySelector('[data-testid=stException]'))
    && !document.querySelector('html[data-address-due]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton], .pwcc-picture:empty:not(.pwcc-stale)')
    && plots.every(plot => plot.querySelector('.main-svg') && plot.ariaBusy !== 'true');
}"""

PIXEL = """([index, x, y, panel]) => {
  const plot = document.querySelectorAll('.js-plotly-plot')[index];
  plot.scrollIntoView({block: 'nearest'});
  const box = plot.getBoundingClientRect(), layout = plot._fullLayout;
  const along = (axis, value) => axis._offset + (axis.type === 'category' ? axis.l2p(value) : axis.d2p(value));
  const zoom = box.width / plot.offsetWidth;
  return [box.left + zoom * along(layout['xaxis' + panel], x), box.top + zoom * along(layout['yaxis' + panel], y)];
}"""


def launch_chromium(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=QUIET)


class Server:
    """A command that serves on a free loopback port, and that can be stopped and started again there."""

    def __init__(self, command, folder, flags=("--no-browser", "--port")):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url, self._command = f"http://127.0.0.1:{self.port}", [*command, *flags, str(self.port)]
        self._folder, self._log = folder, folder / "server.log"

    def start(self):
        with self._log.open("a") as log:
            self.process = subprocess.Popen(self._command, cwd=self._folder, stdout=log, stderr=log)
        for _ in range(1800):
            assert self.process.poll() is None, self._log.read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    break
            time.sleep(0.1)
        return self

    def stop(self, *_):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, stop


@contextmanager
def serving(*given):
    """Yield a `Server`'s address and process."""
    with Server(*given) as server:
        yield server.url, server.process


class Explorer:
    """One tab of a browser, or of a context whose cache it is to share. `page` is Playwright's."""

    def __init__(self, browser, url, size=(1280, 720), scheme="light", published=False, **options):
        self.url, self._published = url, published
        self._shared = isinstance(browser, BrowserContext)
        self.context = browser if self._shared else browser.new_context(**options)
        self.page = self.context.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=scheme)
        self.page.set_default_timeout(30_000)
        self.errors = []
        self.page.on("request", self._watch)
        self.page.on("pageerror", lambda error: self.errors.append(f"script error: {error}"))
        self.page.on("console", self._heed)

    def _heed(self, message):
        # On any page but "/", Streamlit first looks for its server under the page's own path.
        if message.type == "error" and "/_stcore/" not in message.location["url"]:
            self.errors.append(f"console: {message.text} ({message.location['url']})")

    def _watch(self, request):
        if not request.url.startswith((self.url, "file:", "blob:", "data:")):
            self.errors.append(f"request to another host: {request.url}")

    def problems(self, *, cut_off=False):
        """A tab that was `cut_off` may have complained of that."""
        expected = (
            (
                "ERR_CONNECTION",
                "WebSocket",
                "when disconnected from server",
                "Streamlit server",
                "server endpoint",
            )
            if cut_off
            else ()
        )
        errors = [error for error in self.errors if not any(map(error.count, expected))]
        return errors + self.page.locator("[data-testid=stException]").all_inner_texts()

    def close(self):
        if not self._shared:
            self.context.close()
            return
        self.context.set_offline(False)
        storage = {"origin": self.url, "storageTypes": "cookies,local_storage,indexeddb"}
        self.context.new_cdp_session(self.page).send("Storage.clearDataForOrigin", storage)
        self.page.close()

    def open(self, path="", **query):
        self.page.goto(f"{self.url}{'' if self._published else '/'}{path}?{urlencode(query)}")
        return self.settle()

    def settle(self):
        """Wait until the page has been idle for a moment, so that a rerun about to start is not missed."""
        for pause in (100, 220):
            # The page's own timer fires after any that a control has set, however busy the machine is.
            self.page.wait_for_function(f"() => new Promise(done => setTimeout(done, {pause}, true))")
            self.page.wait_for_function(IDLE)
        return self

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def lead(self):
        return self.page.locator(".pwcc-lead").first

    def go(self, title):
        """Follow the strip, or a card of the overview, to a stage."""
        self.page.locator(".pwcc-strip, pwcc-overview").get_by_role("link", name=title).click()
        return self.settle()

    def choose_page(self, section, title):
        """Click a page in the top bar."""
        menu = self.page.get_by_role("navigation", name="Pages")
        menu.locator("summary", has_text=section).click()
        menu.get_by_role("link", name=title, exact=True).click()

    def menu(self, section, title):
        """Open a page from the top bar."""
        self.choose_page(section, title)
        return self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).or_(
            self.page.get_by_role("radio", name=name, exact=True)
        ).first.click()
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(label=option)
            return self.settle()
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def slider(self, setting):
        return self.page.get_by_role("slider", name=SETTINGS[setting].label)

    def on_track(self, setting, fraction):
        """The pixel at this fraction of a slider's track."""
        track = self.slider(setting).bounding_box()
        return track["x"] + 9 + fraction * (track["width"] - 18), track["y"] + track["height"] / 2

    def drag(self, setting, fraction, *, release=True):
        """Drag a slider to this fraction of its track."""
        start = self.slider(setting).evaluate("input => input.value / input.max")
        return self.pull(self.on_track(setting, start), self.on_track(setting, fraction), release=release)

    def pull(self, start, end, *, release=True):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        if release:
            self.page.mouse.up()
        return self.settle()

    def card(self, title):
        return self.page.locator(".pwcc-card", has=self.page.get_by_role("link", name=title))

    def dot(self, vertex, title="Atoms"):
        """The pixel of a vertex in a picture of the overview."""
        box = self.card(title).locator(f".dot[data-v='{vertex}']").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click_point(self, x, y, *, panel="", plot=0):
        """Click a figure at data coordinates; on an axis of names, at a place counted from 0."""
        left, top = self.page.evaluate(PIXEL, [plot, float(x), float(y), panel])
        self.page.mouse.move(left + 1, top)
        self.page.wait_for_timeout(120)
        self.page.mouse.click(left, top)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.page.locator("button:visible", has_text=re.compile(f"^{re.escape(name)}")).click()
        return waiting.value.path()
