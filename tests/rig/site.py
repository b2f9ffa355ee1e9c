"""A plain static server that offers the built site under a sub-path."""

import http.server
import os
import threading
from pathlib import Path

PROJECT = Path(__file__).parents[2]
FOLDER = PROJECT / os.environ.get("MOTORBENCH_SITE", "dist")
SUB_PATH = "/some/sub-path/"


class _Handler(http.server.SimpleHTTPRequestHandler):
    extras: dict[str, bytes] = {}

    def do_GET(self) -> None:
        if self.path not in self.extras:
            return super().do_GET()
        self.send_response(200)
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(self.extras[self.path])

    def translate_path(self, path: str) -> str:
        path = path.partition("?")[0]
        return str(FOLDER / (path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "outside"))

    def log_message(self, format: str, *args: object) -> None:
        pass


class Site:
    def __init__(self) -> None:
        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        self.origin = f"http://localhost:{self._server.server_port}"
        self.url = self.origin + SUB_PATH

    def offer(self, name: str, content: bytes) -> None:
        _Handler.extras[SUB_PATH + name] = content

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()
