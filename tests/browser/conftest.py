"""Serves dist/ under a prefix on this machine, and opens it in Chromium."""

import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

DIST = Path(__file__).parent.parent.parent / "dist"
PREFIX = "/some/prefix/"

expect.set_options(timeout=60_000)


class Site(SimpleHTTPRequestHandler):
    def __init__(self, *arguments):
        super().__init__(*arguments, directory=DIST)

    def do_GET(self):
        if self.path.startswith(PREFIX):
            self.path = self.path[len(PREFIX) - 1 :]
            super().do_GET()
        else:
            self.send_error(404)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site():
    server = ThreadingHTTPServer(("127.0.0.1", 0), Site)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}{PREFIX}"
    server.shutdown()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=os.environ.get("LOTWISE_CHROMIUM") or None)


@pytest.fixture
def page(browser, site):
    """Fails the test on an error in the page or a request outside the site."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    context.on("request", lambda request: faults.extend([request.url] * (site not in request.url)))
    page.goto(site)
    yield page
    context.close()
    assert [fault for fault in faults if "on purpose" not in fault] == []
