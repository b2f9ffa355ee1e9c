"""A plain static server that offers the built site under a sub-path."""

import contextlib
import gzip
import http.server
import os
import threading
from pathlib import Path

import brotli

PROJECT = Path(__file__).parents[2]
FOLDER = PROJECT / os.environ.get("MOTORBENCH_SITE", "dist")
SUB_PATH = "/some/sub-path/"
#: In bytes, for all code that a first visit needs. It is a tripwire, and no reason to bend the code.
SIZE_LIMIT = 1_500_000
#: A first visit needs the words of one language. German has the longest, so those count.
_ON_DEMAND = ("reader", "relay", "help", "words-en")


def code_files(on_demand: bool = False) -> list[Path]:
    """Those that a first visit needs, or those that are loaded only when they are used."""
    code = [path for path in FOLDER.rglob("*") if path.suffix in (".html", ".js", ".css", ".wasm")]
    texts = list(FOLDER.glob("app-*/*.txt"))
    return [path for path in code + texts if path.name.startswith(_ON_DEMAND) == on_demand]


def brotli_size(on_demand: bool = False) -> int:
    return sum(len(brotli.compress(path.read_bytes())) for path in code_files(on_demand))


class Site:
    def __init__(self) -> None:
        self.folder = FOLDER
        #: Connections are dropped, as if there were no network.
        self.is_down = False
        self._extras: dict[str, bytes] = {}
        self._gzipped: dict[str, bytes] = {}
        site = self

        class Handler(http.server.SimpleHTTPRequestHandler):
            def do_GET(self) -> None:
                packed = site._gzipped.get(self.translate_path(self.path))
                content = site._extras.get(self.path, packed)
                if site.is_down:
                    return
                # Two builds may be made within the second that this header can tell apart.
                del self.headers["If-Modified-Since"]
                if content is None:
                    return super().do_GET()
                self.send_response(200)
                self.send_header("Content-Type", self.guess_type(self.path))
                self.send_header(*("Content-Encoding", "gzip") if packed else ("Cache-Control", "no-store"))
                self.end_headers()
                self.wfile.write(content)

            def handle(self) -> None:
                # A page that is left cancels its downloads.
                with contextlib.suppress(ConnectionError):
                    super().handle()

            def translate_path(self, path: str) -> str:
                path = path.partition("?")[0]
                return str(
                    site.folder / (path.removeprefix(SUB_PATH) if path.startswith(SUB_PATH) else "outside")
                )

            def log_message(self, format: str, *args: object) -> None:
                pass

        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=self._server.serve_forever, args=[0.1], daemon=True).start()
        self.origin = f"http://localhost:{self._server.server_port}"
        self.url = self.origin + SUB_PATH

    def is_altered(self) -> bool:
        """Whether it now serves anything else than the built site."""
        is_moved = self.folder != FOLDER or self.url != self.origin + SUB_PATH
        return bool(is_moved or self.is_down or self._extras or self._gzipped)

    def offer(self, name: str, content: bytes) -> None:
        self._extras[SUB_PATH + name] = content

    def compress(self) -> int:
        """From now on, sends code with gzip as usual hosts do. Returns a first visit's size then."""
        code = code_files() + code_files(on_demand=True)
        self._gzipped = {str(path): gzip.compress(path.read_bytes(), 6) for path in code}
        return sum(len(self._gzipped[str(path)]) for path in code_files())

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()
