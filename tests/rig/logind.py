"""Stands in for Linux's system bus, and for the login manager that decides about sleep."""

import contextlib
import os
import socket
import threading
from pathlib import Path

from gi.repository import Gio, GLib

_GUID = b"0" * 32
_FIXED_HEADER = 16


class Logind:
    """Serves one program of the shell that works in `folder`."""

    def __init__(self, folder: Path) -> None:
        #: What each request was to inhibit, and how.
        self.requests: list[tuple[str, str]] = []
        self._locks: list[socket.socket] = []
        listener = socket.create_server(str(folder / "SYSTEM"), family=socket.AF_UNIX)
        threading.Thread(target=self._serve, args=[listener], daemon=True).start()

    def held_locks(self) -> int:
        """A lock lasts until the program closes the descriptor that it got."""
        held = 0
        for lock in self._locks:
            try:
                lock.recv(1, socket.MSG_DONTWAIT)
            except BlockingIOError:
                held += 1
        return held

    def _serve(self, listener: socket.socket) -> None:
        with listener:
            client = listener.accept()[0]
        with client, client.makefile("rb") as stream, contextlib.suppress(ConnectionError):
            while (line := stream.readline()) and not line.startswith(b"BEGIN"):
                client.sendall(b"OK " + _GUID + b"\r\n" if b"AUTH" in line else b"AGREE_UNIX_FD\r\n")
            while header := stream.read(_FIXED_HEADER):
                rest = stream.read(Gio.DBusMessage.bytes_needed(header) - _FIXED_HEADER)
                self._answer(client, Gio.DBusMessage.new_from_blob(header + rest, 0))

    def _answer(self, client: socket.socket, call: Gio.DBusMessage) -> None:
        reply = call.new_method_reply()
        reply.set_serial(call.get_serial())
        if call.get_member() == "Hello":
            reply.set_body(GLib.Variant("(s)", (":1.1",)))
        if call.get_member() != "Inhibit":
            return client.sendall(reply.to_blob(0))
        what, _, _, mode = call.get_body().unpack()
        self.requests.append((what, mode))
        lock, given = socket.socketpair()
        self._locks.append(lock)
        reply.set_body(GLib.Variant("(h)", (0,)))
        with given:
            reply.set_unix_fd_list(Gio.UnixFDList.new_from_array([os.dup(given.fileno())]))
            socket.send_fds(
                client, [reply.to_blob(Gio.DBusCapabilityFlags.UNIX_FD_PASSING)], [given.fileno()]
            )
