"""The process `lpgb serve`, and the problems that are open in it."""

from __future__ import annotations

import atexit
import contextlib
import io
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

Reply = dict[str, Any]

PROTOCOL = 1
# A cancelled call has so many seconds to stop. After that its server is killed.
GRACE = 3.0
STOPPED, INTERNAL = 3, -32603


class InputError(ValueError):
    """Bad input. `place` has those of file, line, column, key and index that are known."""

    def __init__(self, message: str, place: Reply | None = None) -> None:
        super().__init__(message)
        self.place = place or {}


class Unknown(Exception):
    """The answer is not known. `known` has what is, under the keys of the command's --json.

    `limit` names what has stopped it, such as "time", "memory" or "degree". It is None if no wider limit would help.
    """

    def __init__(self, message: str, known: Reply | None = None, limit: str | None = None) -> None:
        super().__init__(message)
        self.known = known or {}
        self.limit: str | None = limit or self.known.get("limit")


class ServerError(RuntimeError):
    """The server has died or failed. The next call has a new one, and all objects stay valid."""


@dataclass(frozen=True)
class Progress:
    """What a long call is doing. Of the overlaps of a degree, so many are done."""

    activity: str
    degree: int
    done: int
    total: int


def binary() -> str:
    """Returns the command: that which $LPGB names, or the package's own, or that on the PATH."""
    own = Path(__file__).with_name("bin") / ("lpgb.exe" if os.name == "nt" else "lpgb")
    path = os.environ.get("LPGB") or (str(own) if own.exists() else shutil.which("lpgb"))
    if path is None:
        raise ServerError("this copy of the package has no command lpgb, and none is on the PATH")
    return path


class Server:
    """One process. It takes one call at a time."""

    def __init__(self) -> None:
        self.closed: list[int] = []  # handles that the garbage collector has let go
        self._calls = 0
        self._limit = 1 << 20
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            # In a session of its own it does not get the terminal's Ctrl-C.
            self.process = subprocess.Popen(
                [binary(), "serve"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            self._errors.close()
            raise ServerError(f"lpgb could not be started: {error}") from error
        # A thread reads, so that an interrupt never loses half a line.
        threading.Thread(target=self._read, args=(self.process.stdout,), daemon=True).start()
        self.ended = False
        version = self.call("version", {})
        if version["protocol"] < PROTOCOL:
            raise ServerError(f"{binary()} speaks protocol {version['protocol']}, and this package needs {PROTOCOL}")
        self._limit = version["max-request"]

    def _read(self, output: io.RawIOBase) -> None:
        with io.BufferedReader(output) as lines:
            for line in lines:
                if line.endswith(b"\n"):
                    self._lines.put(line)
        self._lines.put(b"")

    def _send(self, message: Reply, before: bytes = b"") -> None:
        data = memoryview(before + json.dumps({"jsonrpc": "2.0", **message}).encode() + b"\n")
        if len(data) > self._limit:
            raise InputError(f"the request is past the limit of {self._limit} bytes; split it, or load it from a file")
        stdin: IO[bytes] | None = self.process.stdin
        with contextlib.suppress(OSError):  # the end of the output will say why
            while data and stdin:
                data = data[stdin.write(data) :]

    def end(self) -> str:
        """Ends the process, and says how it ended."""
        self.ended = True
        self.process.kill()
        code = self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()
        with self._errors:
            self._errors.seek(0)
            said = self._errors.read(2000).decode(errors="replace").strip()
        how = f"by signal {-code}" if code < 0 else f"with exit code {code}"
        return f"the lpgb server ended {how}" + (f": {said}" if said else ", perhaps for lack of memory" if code == -9 else "")

    def _response(self, call: int, progress: Callable[[Progress], object] | None, deadline: float = float("inf")) -> Reply:
        while time.monotonic() < deadline:
            try:
                line = self._lines.get(timeout=0.2)  # not every system interrupts a wait that has no end
            except queue.Empty:
                continue
            if not line:
                raise ServerError(self.end() + "; the next call starts another")
            message: Reply = json.loads(line)
            if message.get("id") == call:
                return message
            if progress and message.get("method") == "progress" and message["params"].pop("id") == call:
                news = message["params"]
                progress(Progress(news["activity"], news["degree"], news["done"], news["total"]))
        raise TimeoutError

    def _abandon(self, call: int) -> None:
        """Cancels a call, which may be only half written, and waits until the server is free."""
        self._calls += 1
        try:
            self._send({"method": "cancel", "params": {"id": call}}, before=b"\n")
            self._send({"id": self._calls, "method": "version"})
            self._response(self._calls, None, time.monotonic() + GRACE)
        except BaseException:
            if not self.ended:
                self.end()

    def call(self, method: str, params: Reply, progress: Callable[[Progress], object] | None = None) -> Reply:
        self._calls += 1
        call = self._calls
        try:
            while self.closed:
                self._send({"method": "close", "params": {"handle": self.closed.pop()}})
            self._send({"id": call, "method": method, "params": {**params, "progress": True} if progress else params})
            response = self._response(call, progress)
        except BaseException:
            if not self.ended:
                self._abandon(call)
            raise
        if error := response.get("error"):
            if error["code"] == STOPPED:
                raise Unknown(error["message"], limit=error.get("data", {}).get("limit"))
            raise ServerError(error["message"]) if error["code"] == INTERNAL else InputError(error["message"], error.get("data"))
        result: Reply = response["result"]
        return result


class Session:
    """The server of this process, which is started when it is needed."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self._server: Server | None = None

    def server(self) -> Server:
        if self._server is None or self._server.ended:
            self._server = Server()
        return self._server

    def call(self, method: str, params: Reply, progress: Callable[[Progress], object] | None = None) -> Reply:
        """Calls a method. A parameter may be a Handle, or under `handles` a list of them."""
        with self.lock:
            server = self.server()
            params = {key: value.number(server) if isinstance(value, Handle) else value for key, value in params.items()}
            if "handles" in params:
                params["handles"] = [handle.number(server) for handle in params["handles"]]
            return server.call(method, params, progress)

    def end(self) -> None:
        if self._server and not self._server.ended:
            self._server.end()

    def forget(self) -> None:
        """Leaves the server to the parent of a forked process."""
        if self._server and self._server.process.stdin:
            self._server.process.stdin.close()
        self.lock, self._server = threading.RLock(), None


session = Session()
atexit.register(session.end)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=session.forget)


class Handle:
    """An open problem. It opens itself again in a new server, and so can be pickled."""

    _server: Server | None = None
    _number = 0

    def __init__(self, source: Reply) -> None:
        self._source = source
        self._stamp = self._file()
        self.about: Reply = {}
        with session.lock:
            self.number(session.server())

    def _file(self) -> tuple[int, int] | None:
        """Returns the size and the time of the file, if there is one."""
        status = os.stat(self._source["path"]) if "path" in self._source else None
        return (status.st_size, status.st_mtime_ns) if status else None

    def number(self, server: Server) -> int:
        if self._server is not server:
            if self._file() != self._stamp:
                raise InputError(f"{self._source['path']} has changed since it was loaded; load it again")
            about = server.call("open", self._source)
            self.about, self._server, self._number = about, server, about["handle"]
        return self._number

    def __getstate__(self) -> Reply:
        return {"_source": self._source, "_stamp": self._stamp, "about": self.about}

    def __del__(self) -> None:
        if self._server:
            self._server.closed.append(self._number)
