"""In a browser: python benchmarks/app [latency] [article] [first_screen] [many_tabs] [reloads] [published] [hosting]"""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
from article import article
from browsing import launch_chromium
from crowding import first_screen, many_tabs, reloads
from hosting import hosting
from latency import latency
from published import published

with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
    chromium = launch_chromium(playwright, shutil.which("chromium"))
    for part in (latency, article, first_screen, many_tabs, reloads, published, hosting):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part(chromium, Path(scratch))
