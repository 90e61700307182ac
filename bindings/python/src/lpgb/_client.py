"""The process `lpgb serve`, and the problems that are open in it."""

from __future__ import annotations

import atexit
import contextlib
import io
import itertools
import json
import math
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

Reply = dict[str, Any]

PROTOCOL = 1
# A cancelled call has so many seconds to stop. After that its server is killed.
GRACE = 3.0
# A progress function that has run for so many seconds may be waiting for another thread, which then stops waiting for it.
PATIENCE = 1.0
# Not every system interrupts a wait that has no end, so each wait is cut into pieces of so many seconds.
TICK = 0.2
STOPPED, INTERNAL = 3, -32603


class InputError(ValueError):
    """Bad input. `place` has those of file, line, column, key and index that are known."""

    def __init__(self, message: str, place: Reply | None = None) -> None:
        super().__init__(message)
        self.place = place or {}


class Unknown(Exception):
    """The answer is not known. `known` holds the part that is, under the keys of the command's --json.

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
    """What a long call is doing. `total` is the number of overlaps in this degree, and `done` says how many are finished."""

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
        self.in_progress_since = math.inf  # when the progress function that is running was called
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
        try:
            version = self.call("version", {})
            if version["protocol"] < PROTOCOL:
                raise ServerError(f"{binary()} speaks protocol {version['protocol']}, and this package needs {PROTOCOL}")
            self._limit = version["max-request"]
        except BaseException:
            if not self.ended:
                self.end()
            raise

    def _read(self, output: io.RawIOBase) -> None:
        try:
            with io.BufferedReader(output) as lines:
                for line in lines:
                    if line.endswith(b"\n"):
                        self._lines.put(line)
        finally:
            self._lines.put(b"")

    def _encode(self, message: Reply) -> bytes:
        try:
            data = json.dumps({"jsonrpc": "2.0", **message}, allow_nan=False).encode() + b"\n"
        except ValueError as error:
            raise InputError(f"the request cannot be written as JSON: {error}") from None
        if len(data) > self._limit:
            raise InputError(f"the request is past the limit of {self._limit} bytes; split it, or load it from a file")
        return data

    def _send(self, line: bytes) -> None:
        data = memoryview(line)
        stdin: IO[bytes] | None = self.process.stdin
        try:
            while data and stdin:
                data = data[stdin.write(data) :]
        except OSError:
            raise self._lost() from None

    def _lost(self) -> ServerError:
        """Returns the error for a pipe that has closed. The process has a moment to end by itself, so that its own reason is given."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(GRACE)
        return ServerError(self.end() + "; the next call starts another")

    def _confused(self, what: object) -> ServerError:
        """Returns the error for a line that is no reply to the call. That reply may never come, so the process is ended."""
        self.end()
        return ServerError(f"the lpgb server sent {what!r:.200}, which does not answer the call; the next call starts another")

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

    def _receive(self, deadline: float = math.inf) -> Reply:
        """Returns the next message."""
        dead = False
        while time.monotonic() < deadline:
            try:
                line = self._lines.get(timeout=TICK)
            except queue.Empty:
                # The output of a dead server stays open if another process has inherited it.
                if dead:
                    raise self._lost() from None
                dead = self.process.poll() is not None
                continue
            if not line:
                raise self._lost()
            with contextlib.suppress(ValueError):
                if isinstance(message := json.loads(line), dict):
                    return message
            raise self._confused(line[:200])
        raise TimeoutError

    def _report(self, news: Reply, progress: Callable[[Progress], object]) -> None:
        try:
            self.in_progress_since = time.monotonic()
            progress(Progress(news["activity"], news["degree"], news["done"], news["total"]))
        finally:
            self.in_progress_since = math.inf

    def _response(self, call: int, progress: Callable[[Progress], object] | None) -> Reply:
        while True:
            message = self._receive()
            if "method" in message and "id" not in message:
                # News that later lines have overtaken is passed over, or a slow function would fall ever further behind.
                if progress and message["method"] == "progress" and self._lines.empty():
                    self._report(message["params"], progress)
                continue
            # The server has no id for a request that it cannot read.
            ids = (call, None) if "error" in message else (call,) if "result" in message else ()
            if message.get("id") not in ids:
                raise self._confused(message)
            return message

    def _abandon(self, call: int) -> None:
        """Cancels a call, which may be only half written, and waits until the server is free."""
        self._calls += 1
        try:
            self._send(b"\n" + self._encode({"method": "cancel", "params": {"id": call}}))
            self._send(self._encode({"id": self._calls, "method": "version"}))
            deadline = time.monotonic() + GRACE
            while self._receive(deadline).get("id") != self._calls:
                pass
        except BaseException:
            if not self.ended:
                self.end()

    def call(self, method: str, params: Reply, progress: Callable[[Progress], object] | None = None) -> Reply:
        self._calls += 1
        call = self._calls
        request = self._encode({"id": call, "method": method, "params": {**params, "progress": True} if progress else params})
        try:
            while self.closed:
                self._send(self._encode({"method": "close", "params": {"handle": self.closed.pop()}}))
            self._send(request)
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


class Slot:
    """The place of a server, which is started when it is needed. One thread at a time has it."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.busy = False
        self.current: Server | None = None

    def server(self) -> Server:
        if self.current is None or self.current.ended:
            self.current = Server()
        return self.current

    def acquire(self) -> bool:
        """Waits for the lock, unless the thread that has it is held up in a progress function."""
        while not self.lock.acquire(timeout=TICK):
            if self.current and time.monotonic() > self.current.in_progress_since + PATIENCE:
                return False
        return True


class Session:
    """The servers of this process. There is one, until lpgb is used in the middle of a call, as a progress function may do."""

    def __init__(self) -> None:
        self._slots: dict[int, Slot] = {}

    def _slot(self, depth: int) -> Slot:
        return self._slots.get(depth) or self._slots.setdefault(depth, Slot())

    def server(self) -> Server:
        """Returns the first server."""
        return self._slot(0).server()

    @contextlib.contextmanager
    def turn(self) -> Iterator[Server]:
        """Lends the first server that is not itself waiting for the caller."""
        for slot in map(self._slot, itertools.count()):
            if not slot.acquire():
                continue
            was_busy = slot.busy
            try:
                if not was_busy:
                    slot.busy = True
                    yield slot.server()
                    return
            finally:
                slot.busy = was_busy
                slot.lock.release()

    def call(self, method: str, params: Reply, progress: Callable[[Progress], object] | None = None) -> Reply:
        """Calls a method. A parameter may be a Handle, or under `handles` a list of them."""
        with self.turn() as server:
            params = {key: value.number(server) if isinstance(value, Handle) else value for key, value in params.items()}
            if "handles" in params:
                params["handles"] = [handle.number(server) for handle in params["handles"]]
            if params.get("timeout") == math.inf:  # JSON has no such number
                del params["timeout"]
            return server.call(method, params, progress)

    def _servers(self) -> list[Server]:
        return [slot.current for slot in list(self._slots.values()) if slot.current and not slot.current.ended]

    def end(self) -> None:
        for server in self._servers():
            server.end()

    def forget(self) -> None:
        """Leaves the servers to the parent of a forked process."""
        for server in self._servers():
            if server.process.stdin:
                server.process.stdin.close()
        self._slots = {}


session = Session()
atexit.register(session.end)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=session.forget)


class Handle:
    """An open problem. It opens itself again in each server that it is used in, and so can be pickled."""

    _numbers: tuple[tuple[Server, int], ...] = ()

    def __init__(self, source: Reply) -> None:
        self._source = source
        self._stamp = self._file()
        self.about: Reply = {}
        with session.turn() as server:
            self.number(server)

    def _file(self) -> tuple[int, int] | None:
        """Returns the size and the time of the file, if there is one."""
        status = os.stat(self._source["path"]) if "path" in self._source else None
        return (status.st_size, status.st_mtime_ns) if status else None

    def number(self, server: Server) -> int:
        for other, number in self._numbers:
            if other is server:
                return number
        if self._file() != self._stamp:
            raise InputError(f"{self._source['path']} has changed since it was loaded; load it again")
        about = self.about = server.call("open", self._source)
        self._numbers = (*(pair for pair in self._numbers if not pair[0].ended), (server, about["handle"]))
        return int(about["handle"])

    def same(self, other: Handle) -> bool:
        """Says whether two handles were opened on the same problem."""
        return self is other or (self._source, self._stamp) == (other._source, other._stamp)

    def with_keys(self, keys: dict[str, str]) -> Handle:
        """Opens the same problem with some keys replaced."""
        return Handle(self._source | {"keys": self._source["keys"] | keys})

    def __getstate__(self) -> Reply:
        return {"_source": self._source, "_stamp": self._stamp, "about": self.about}

    def __del__(self) -> None:
        for server, number in self._numbers:
            server.closed.append(number)
