"""Calls with one answer, tried again while the server is busy or out of reach."""

import asyncio
import time
from typing import Any

import grpc
from google.protobuf import message_factory

from arctour.backoff import Backoff
from arctour.channel import Connection
from arctour.errors import from_rpc


def ask(connection: Connection, request: Any) -> Any:
    """Makes the call whose request this is."""
    backoff = Backoff(connection.retry_for)
    while True:
        call = _call(connection, request)
        try:
            return call.result()
        except grpc.RpcError as error:
            connection.leave_if_draining(call, error)
            time.sleep(_pause(backoff, error, request))


async def ask_async(connection: Connection, request: Any) -> Any:
    backoff = Backoff(connection.retry_for)
    while True:
        call = _call(connection, request)
        try:
            return await call
        except grpc.RpcError as error:
            connection.leave_if_draining(call, error)
            await asyncio.sleep(_pause(backoff, error, request))


def _call(connection: Connection, request: Any) -> Any:
    (service,) = request.DESCRIPTOR.file.services_by_name.values()
    method = service.methods_by_name[request.DESCRIPTOR.name.removesuffix("Request")]
    return connection.call(method, request, message_factory.GetMessageClass(method.output_type))


def _pause(backoff: Backoff, error: grpc.RpcError, request: Any) -> float:
    if (pause := backoff.pause_after(error)) is None:
        raise from_rpc(error, request) from error
    return pause
