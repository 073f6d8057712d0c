"""The settings of a connection: message sizes, keepalive, TLS and the token."""

from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any, TypedDict

import grpc

DEFAULT_TARGET = "localhost:50051"

_CHANNEL_ARGUMENTS = (
    # gRPC's default of 4 MiB holds no large tour. The server states its own limit on requests.
    ("grpc.max_receive_message_length", -1),
    ("grpc.max_send_message_length", -1),
    # Notice within a minute that a server has vanished in the middle of a solve.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.keepalive_timeout_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
    # By default, the pause between attempts to connect grows to two minutes.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 2_000),
    # Spread calls over every address of the name, such as the pods of a headless Service.
    ("grpc.lb_policy_name", "round_robin"),
)


class ClientOptions(TypedDict, total=False):
    """The keyword arguments of Client and AsyncClient."""

    token: str | None  # A bearer token.
    tls: bool  # Implied by any of the next four.
    tls_ca_file: str | PathLike[str] | None  # Whom to trust, in place of the usual roots.
    tls_cert_file: str | PathLike[str] | None  # For mutual TLS, together with...
    tls_key_file: str | PathLike[str] | None  # ...its key.
    tls_server_name: str | None  # The name on the certificate, if not the target's host.
    retry_for: float  # Seconds to keep trying while the server is busy or out of reach: 10.


class Connection:
    """A channel of `library` (grpc or grpc.aio), and what goes with each call on it."""

    def __init__(self, library: ModuleType, target: str, options: ClientOptions) -> None:
        # A misspelt TLS option must not quietly give a plaintext connection.
        for name in options.keys() - ClientOptions.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {name!r}")
        token = (options.get("token") or "").strip()
        if not (token.isascii() and token.isprintable()):
            raise ValueError("a token may hold only printable ASCII characters")
        self.metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self.retry_for = options.get("retry_for", 10.0)

        arguments: list[tuple[str, Any]] = list(_CHANNEL_ARGUMENTS)
        if server_name := options.get("tls_server_name"):
            arguments.append(("grpc.ssl_target_name_override", server_name))
        if any(value for name, value in options.items() if name.startswith("tls")):
            self.channel = library.secure_channel(target, _credentials(options), arguments)
        else:
            self.channel = library.insecure_channel(target, arguments)

    def call(self, method: Any, request: Any, reply: Any, timeout: float | None = None) -> Any:
        """Calls the RPC that the descriptor `method` describes; `reply` is its message class."""
        kind = self.channel.unary_stream if method.server_streaming else self.channel.unary_unary
        path = f"/{method.containing_service.full_name}/{method.name}"
        stub = kind(path, type(request).SerializeToString, reply.FromString)
        return stub(request, metadata=self.metadata, timeout=timeout)


def _credentials(options: ClientOptions) -> grpc.ChannelCredentials:
    files = (options.get("tls_ca_file"), options.get("tls_key_file"), options.get("tls_cert_file"))
    roots, key, certificate = (Path(file).read_bytes() if file else None for file in files)
    if (key is None) != (certificate is None):
        raise ValueError("tls_cert_file and tls_key_file go together")
    return grpc.ssl_channel_credentials(roots, key, certificate)
