"""A static host on this machine. It serves a folder under a prefix, uncached."""

import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
DIST = ROOT / "dist"
PREFIX = "/some/prefix/"


class Files(SimpleHTTPRequestHandler):
    def __init__(self, request, client, host):
        super().__init__(request, client, host, directory=host.folder)

    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path.startswith(PREFIX):
            self.path = self.path[len(PREFIX) - 1 :]
            super().do_GET()
        else:
            self.send_error(404)

    def end_headers(self):
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, *_):
        pass


class Host(ThreadingHTTPServer):
    def __init__(self, folder=DIST):
        super().__init__(("127.0.0.1", 0), Files)
        self.folder, self.requests = folder, []
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.address = self.origin + PREFIX
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()

    def __exit__(self, *_):
        self.stop()
