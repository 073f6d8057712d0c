"""The package's exceptions. One that comes of a server's answer keeps the server's message."""

from typing import Any

import grpc


class ArctourError(Exception):
    """The base of them all. When a call failed, `__cause__` is gRPC's own error."""


class InvalidRequestError(ArctourError, ValueError):
    """The graph or an option is malformed."""


class LimitError(ArctourError):
    """The request is past one of the server's limits."""


class UnavailableError(ArctourError):
    """The server stayed busy or out of reach. It is worth trying again later."""


class AccessDeniedError(ArctourError):
    """The token or the client certificate is missing or wrong."""


class NotFoundError(ArctourError, LookupError):
    """There is no such job."""


_BY_CODE: dict[grpc.StatusCode, type[ArctourError]] = {
    grpc.StatusCode.INVALID_ARGUMENT: InvalidRequestError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: LimitError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.DEADLINE_EXCEEDED: UnavailableError,
    grpc.StatusCode.UNAUTHENTICATED: AccessDeniedError,
    grpc.StatusCode.PERMISSION_DENIED: AccessDeniedError,
    grpc.StatusCode.NOT_FOUND: NotFoundError,
}


def from_rpc(error: Any) -> ArctourError:
    """Our exception for a failed call, blocking or asyncio."""
    return _BY_CODE.get(error.code(), ArctourError)(error.details() or error.code().name)
