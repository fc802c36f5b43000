"""The default published site: what it takes to make, to open and to use."""

import gzip
import statistics
import subprocess
import threading
import time
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from browsing import Explorer
from latency import APP, drag_milliseconds

FIRST_PICTURE = """new MutationObserver(() => {
  if (window.first || !document.querySelector('.pwcc-picture svg')) return;
  const fetched = [...performance.getEntriesByType('navigation'), ...performance.getEntriesByType('resource')];
  window.first = {bytes: fetched.reduce((sum, each) => sum + each.transferSize, 0)};
  requestAnimationFrame(() => setTimeout(() => { window.first.milliseconds = performance.now(); }));
}).observe(document, {childList: true, subtree: true})"""
LINK = {"offline": False, "latency": 40, "downloadThroughput": 1_250_000, "uploadThroughput": 1_250_000}


@cache
def _compressed(path: str) -> bytes:
    return gzip.compress(Path(path).read_bytes())


class _Host(SimpleHTTPRequestHandler):
    """Compresses, as file hosts do."""

    def do_GET(self) -> None:
        data = _compressed(self.translate_path(self.path))
        self.send_response(200)
        kind = "text/javascript" if self.path.endswith(".js") else "text/html"
        for name, value in {
            "Content-Type": kind,
            "Content-Encoding": "gzip",
            "Content-Length": len(data),
        }.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(data)

    def log_message(self, *_: Any) -> None:
        pass


def published(browser: Any, folder: Path) -> None:
    began = time.monotonic()
    subprocess.run([*APP, "publish", "--output", "site"], cwd=folder, check=True, capture_output=True)
    files = [path.stat().st_size for path in (folder / "site").rglob("*") if path.is_file()]
    print(
        f"\nThe default site: {sum(files) / 1e6:.0f} MB in {len(files):,} files, in {time.monotonic() - began:.0f} s."
    )
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Host, directory=folder / "site")) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        firsts = []
        for _ in range(3):
            app = Explorer(browser, f"http://127.0.0.1:{host.server_port}/index.html", published=True)
            app.context.new_cdp_session(app.page).send("Network.emulateNetworkConditions", LINK)
            app.page.add_init_script(FIRST_PICTURE)
            firsts.append(app.open().page.evaluate("window.first"))
        first = {name: statistics.median(each[name] for each in firsts) for name in firsts[0]}
        print(
            f"The first picture: {first['bytes'] / 1000:.0f} kB and {first['milliseconds']:.0f} ms at 10 Mbit/s."
        )
        app.page.wait_for_timeout(3000)  # for the data of the other stops
        times = [each for name in ("epsilon", "beta", "walk_length") for each in drag_milliseconds(app, name)]
        print(f"A slider redraws the overview in {statistics.median(times):.0f} ms.")
        host.shutdown()
