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


class ServerTooOldError(ArctourError):
    """The server does not know something in the request, such as rules or a network."""


_BY_CODE: dict[grpc.StatusCode, type[ArctourError]] = {
    grpc.StatusCode.INVALID_ARGUMENT: InvalidRequestError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: LimitError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.DEADLINE_EXCEEDED: UnavailableError,
    grpc.StatusCode.UNAUTHENTICATED: AccessDeniedError,
    grpc.StatusCode.PERMISSION_DENIED: AccessDeniedError,
    grpc.StatusCode.NOT_FOUND: NotFoundError,
}


_CUT_CODES = (grpc.StatusCode.CANCELLED, grpc.StatusCode.INTERNAL, grpc.StatusCode.UNKNOWN)
_CUT_HERE = ("Channel closed!", "Locally cancelled by application!")


def code_of(error: Any) -> grpc.StatusCode:
    """A failed call's code, but UNAVAILABLE for one that a proxy has reset or cut short.

    The server gives the same codes only for a job, and then names that job in a trailer.
    """
    code: grpc.StatusCode = error.code()
    answered = any(key == "arctour-job-id" for key, _ in error.trailing_metadata() or ())
    was_cut = code in _CUT_CODES and not answered and error.details() not in _CUT_HERE
    return grpc.StatusCode.UNAVAILABLE if was_cut else code


def too_old_for(what: str) -> ServerTooOldError:
    return ServerTooOldError(f"the server is too old to know {what}: upgrade the server")


def from_rpc(error: Any, request: Any = None) -> ArctourError:
    """Our exception for a failed call, blocking or asyncio."""
    code, details = code_of(error), error.details() or error.code().name
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        if details.endswith("upgrade the server"):
            return ServerTooOldError(details)
        # A server that skips the fields it does not know finds nothing in a problem of places.
        problem = getattr(request, "problem", None)
        if problem is not None and problem.places and details.startswith("node_count is 0"):
            return too_old_for("networks" if problem.network else "places")
    if code == grpc.StatusCode.UNIMPLEMENTED and type(request).__name__ == "ListNetworksRequest":
        return too_old_for("networks")
    return _BY_CODE.get(code, ArctourError)(details)
