"""Drive the explorer in Chromium as a user would."""

import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import expect

expect.set_options(timeout=60_000)

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

IDLE = """() => {
  const app = document.querySelector('[data-testid=stApp]');
  const plots = [...document.querySelectorAll('[data-testid=stPlotlyChart]')];
  return app?.dataset.testScriptState === 'notRunning'
    && document.querySelector('.pwcc-scores, .pwcc-error, [data-testid=stException]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && plots.every(plot => plot.querySelector('.main-svg'));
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


@contextmanager
def serving(command, folder, flags=("--no-browser", "--port")):
    """Run a command that serves on a free loopback port; yield its address and process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen([*command, *flags, str(port)], cwd=folder, stdout=log, stderr=log)
    try:
        for _ in range(1800):
            assert process.poll() is None, (folder / "server.log").read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}", process
    finally:
        process.kill()
        process.wait()


class Explorer:
    """One browser tab. `page` is Playwright's."""

    def __init__(self, browser, url, size=(1280, 720), scheme="light"):
        self.url = url
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme=scheme
        )
        self.page = self.context.new_page()
        self.page.set_default_timeout(60_000)
        self.errors, self.uploads = [], set()
        self.page.on("request", lambda request: request.method == "PUT" and self.uploads.add(request))
        for ending in ("requestfinished", "requestfailed"):
            self.page.on(ending, lambda request: self.uploads.discard(request))
        self.page.on("pageerror", lambda error: self.errors.append(f"script error: {error}"))
        self.context.route(
            lambda address: not address.startswith((url, "file:", "blob:", "data:")), self._refuse
        )

    def _refuse(self, route):
        self.errors.append(f"request to another host: {route.request.url}")
        route.abort()

    def problems(self):
        return self.errors + self.page.locator("[data-testid=stException], .katex-error").all_inner_texts()

    def close(self):
        self.context.close()

    def open(self, path="", **query):
        self.page.goto(f"{self.url}/{path}?{urlencode(query)}")
        return self.settle()

    def settle(self):
        """Wait until the page has been idle for a moment, so that a rerun about to start is not missed."""
        calm = 0
        while calm < 2:
            # The page's own timer fires after any that a control has set, however busy the machine is.
            self.page.wait_for_function("() => new Promise(done => setTimeout(done, 220, true))")
            self.page.wait_for_function(IDLE)
            calm = 0 if self.uploads else calm + 1
        return self

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def lead(self):
        return self.page.locator(".pwcc-lead").first

    def go(self, title):
        """Follow the strip to a stage."""
        self.page.locator(".st-key-strip").get_by_text(title).click()
        return self.settle()

    def menu(self, section, title):
        """Open a page from the top bar."""
        self.page.get_by_test_id("stTopNavSection").filter(has_text=section).locator("visible=true").click()
        self.page.get_by_test_id("stTopNavPopover").get_by_text(title, exact=True).click()
        return self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).or_(
            self.page.get_by_role("radio", name=name, exact=True)
        ).click()
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def drag(self, setting, fraction, *, release=True):
        """Drag a sidebar slider to this fraction of its track."""
        slider = self.page.locator(f".st-key-control-{setting}")
        track = slider.bounding_box()
        thumb = slider.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
        y = thumb["y"] + thumb["height"] / 2
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + fraction * track["width"], y, steps=3)
        if release:
            self.page.mouse.up()
            self.settle()
        return self

    def click_point(self, x, y, *, panel="", plot=0):
        """Click a figure at data coordinates; on an axis of names, at a place counted from 0."""
        left, top = self.page.evaluate(PIXEL, [plot, float(x), float(y), panel])
        self.page.mouse.move(left + 1, top)
        self.page.wait_for_timeout(120)
        self.page.mouse.click(left, top)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.page.get_by_role("button", name=name).click()
        return waiting.value.path()
