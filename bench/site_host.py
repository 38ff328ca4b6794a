"""Serves dist/ on this machine, and starts Chromium for it."""

import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser, BrowserType


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def serve_site() -> str:
    """Returns its address."""
    files = partial(QuietFiles, directory=Path(__file__).parent.parent / "dist")
    server = ThreadingHTTPServer(("127.0.0.1", 0), files)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}/"


def launch(chromium: BrowserType) -> Browser:
    return chromium.launch(executable_path=os.environ.get("LOTWISE_CHROMIUM") or None)
