"""A static host on this machine, and a Chromium for it. The browser tests use them too."""

import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, BrowserType

ROOT = Path(__file__).parent.parent
DIST = ROOT / "dist"
PREFIX = "/some/prefix/"


class Files(SimpleHTTPRequestHandler):
    def __init__(self, host: "Host", *connection: Any) -> None:
        self.host = host
        super().__init__(*connection, directory=host.folder)

    def do_GET(self) -> None:
        self.host.requests.append(self.path)
        if self.path.startswith(PREFIX):
            self.path = self.path[len(PREFIX) - 1 :]
            super().do_GET()
        else:
            self.send_error(404)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, format: str, *args: object) -> None:
        pass


class Host(ThreadingHTTPServer):
    """Serves a folder under a prefix, uncached."""

    def __init__(self, folder: Path = DIST) -> None:
        super().__init__(("127.0.0.1", 0), partial(Files, self))
        self.folder = folder
        self.requests: list[str] = []
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.address = self.origin + PREFIX
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def stop(self) -> None:
        self.shutdown()
        self.server_close()

    def __exit__(self, *_: object) -> None:
        self.stop()


def launch(chromium: BrowserType) -> Browser:
    return chromium.launch(executable_path=os.environ.get("LOTWISE_CHROMIUM") or None)


def megabytes(browser: Browser, field: str) -> float:
    """A figure of Linux's, summed over the renderers, which hold the page and its workers."""
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    renderers = [process["id"] for process in processes if process["type"] == "renderer"]
    statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in renderers)
    return sum(int(size) for size in re.findall(rf"{field}:\s*(\d+)", statuses)) * 1024 / 1e6
