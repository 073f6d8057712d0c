"""Streaming calls to a server on this machine, each on a socket of its own.

grpcio keeps threads and sockets for the whole process, and may hang or crash in a child that was
forked while they existed. These calls speak gRPC through h2, and share nothing.
"""

import socket
import struct
import time
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import Any
from urllib.parse import unquote

import grpc
import h2.config
import h2.connection
import h2.events
import h2.exceptions

_STREAM = 1  # The id of a connection's first stream.
_PREFIX = struct.Struct(">BI")  # Of a message: whether it is compressed, and its length.
_CHUNK = 1 << 20
_LONGEST_TIMEOUT = 10**8 - 1  # gRPC's header holds eight digits.
_CODES = {code.value[0]: code for code in grpc.StatusCode}


class PlainConnection:
    """What a Source needs of a connection."""

    retry_for = 0.0  # Nobody restarts this server, and its queue does not fill.

    def __init__(self, port: int, token: str) -> None:
        self._port, self._token = port, token

    def call(self, method: Any, request: Any, reply: Any, timeout: float | None = None) -> Any:
        headers = {
            ":method": "POST",
            ":scheme": "http",
            ":authority": f"127.0.0.1:{self._port}",
            ":path": f"/{method.containing_service.full_name}/{method.name}",
            "content-type": "application/grpc",
            "te": "trailers",
            "authorization": f"Bearer {self._token}",
        }
        if timeout is not None and timeout * 1000 < _LONGEST_TIMEOUT:
            headers["grpc-timeout"] = f"{max(1, round(timeout * 1000))}m"
        return _Call(self._port, headers, request.SerializeToString(), reply, timeout)

    def leave_if_draining(self, call: Any, error: Any) -> None:
        """Each call has a new connection anyway."""


class _Failure(grpc.RpcError):
    def __init__(self, code: grpc.StatusCode, details: str, trailers: dict[str, str]) -> None:
        super().__init__(details)
        self._code, self._details, self._trailers = code, details, trailers

    def code(self) -> grpc.StatusCode:
        return self._code

    def details(self) -> str:
        return self._details

    def trailing_metadata(self) -> Any:
        return tuple(self._trailers.items())


class _Call:
    def __init__(
        self, port: int, headers: dict[str, str], request: bytes, reply: Any, timeout: float | None
    ) -> None:
        self._port, self._reply = port, reply
        self._deadline = (
            None if "grpc-timeout" not in headers else time.monotonic() + (timeout or 0)
        )
        self._unsent = memoryview(_PREFIX.pack(0, len(request)) + request)
        self._unread = bytearray()
        self._socket = socket.socket()
        self._http = h2.connection.H2Connection(h2.config.H2Configuration(header_encoding="utf-8"))
        self._http.initiate_connection()
        self._http.send_headers(_STREAM, list(headers.items()))

    def __iter__(self) -> Iterator[Any]:
        try:
            self._socket.settimeout(None)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket.connect(("127.0.0.1", self._port))
            trailers = yield from self._exchange()
        except TimeoutError:
            raise _Failure(grpc.StatusCode.DEADLINE_EXCEEDED, "Deadline Exceeded", {}) from None
        except (OSError, h2.exceptions.H2Error) as error:
            cause = f"the private server went away: {error}"
            raise _Failure(grpc.StatusCode.UNAVAILABLE, cause, {}) from error
        finally:
            self.cancel()
        code = _CODES.get(int(trailers.get("grpc-status", -1)), grpc.StatusCode.UNKNOWN)
        if code != grpc.StatusCode.OK:
            raise _Failure(code, unquote(trailers.get("grpc-message", "")), trailers)

    def cancel(self) -> None:
        # Unlike a close, this ends the call even if a forked child has a copy of the socket.
        with self._socket, suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def _exchange(self) -> Generator[Any, None, dict[str, str]]:
        """Gives each message, and returns the headers and trailers."""
        headers: dict[str, str] = {}
        while True:
            self._send_what_fits()
            if self._deadline is not None:
                self._socket.settimeout(max(self._deadline - time.monotonic(), 1e-6))
            if not (received := self._socket.recv(_CHUNK)):
                raise ConnectionError("it closed the connection")
            for event in self._http.receive_data(received):
                if isinstance(event, h2.events.ResponseReceived | h2.events.TrailersReceived):
                    headers |= {str(name): str(value) for name, value in event.headers}
                elif isinstance(event, h2.events.DataReceived):
                    self._http.acknowledge_received_data(event.flow_controlled_length, _STREAM)
                    self._unread += event.data
                    yield from self._whole_messages()
                elif isinstance(event, h2.events.StreamEnded):
                    return headers
                elif isinstance(event, h2.events.StreamReset):
                    if self._deadline is not None and time.monotonic() > self._deadline:
                        raise TimeoutError
                    raise ConnectionError("it reset the call")

    def _send_what_fits(self) -> None:
        while self._unsent and (window := self._http.local_flow_control_window(_STREAM)) > 0:
            size = min(window, self._http.max_outbound_frame_size)
            part, self._unsent = self._unsent[:size], self._unsent[size:]
            self._http.send_data(_STREAM, bytes(part), end_stream=not self._unsent)
        self._socket.sendall(self._http.data_to_send())

    def _whole_messages(self) -> Iterator[Any]:
        while len(self._unread) >= _PREFIX.size:
            end = _PREFIX.size + _PREFIX.unpack_from(self._unread)[1]
            if len(self._unread) < end:
                return
            message = self._reply.FromString(bytes(self._unread[_PREFIX.size : end]))
            del self._unread[:end]
            yield message
