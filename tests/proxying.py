"""A real nginx on loopback, in front of a server."""

import os
import re
import shutil
from pathlib import Path

import pytest
from browsing import Server

MANUAL = Path(__file__).parents[1] / "docs/hosting.md"

CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
  uwsgi_temp_path uwsgi; scgi_temp_path scgi;
  server { listen 127.0.0.1:PORT; LOCATIONS }
}
"""


def program(*names):
    """The path of one of these programs. Without any, the test is skipped, or under CI fails."""
    folders = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
    path = next(filter(None, (shutil.which(name, path=folders) for name in names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{names[0]} is not installed.")
    return path


def location(path, server):
    """The manual's block for nginx, so that what it says is what is tested."""
    block = re.search(r"```nginx\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    return block.replace("/cc/", path).replace("8501", str(server.port))


class Nginx(Server):
    def __init__(self, folder, locations):
        super().__init__([], folder)
        text = CONFIGURATION.replace("PORT", str(self.port)).replace("LOCATIONS", locations)
        (folder / "nginx.conf").write_text(text)
        self._command = [program("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
