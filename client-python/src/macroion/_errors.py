"""What goes wrong, in a form that names the field at fault."""

from typing import Any

import grpc

from macroion.v1 import macroion_pb2 as pb

_HINTS = {
    grpc.StatusCode.UNAVAILABLE: "; check that the server runs, and that both sides agree on TLS",
    grpc.StatusCode.UNAUTHENTICATED: "; give the server's token as token= or MACROION_TOKEN",
}


class MacroionError(Exception):
    """A job or a call failed.

    `code` is the contract's failure code in lower case, such as "invalid_input", or for a failed
    call its gRPC status, such as "unavailable". `field` names the argument at fault, or is empty.
    `best_tolerance` is the tightest within reach, where a looser tolerance would help.
    """

    def __init__(
        self, message: str, code: str = "", field: str = "", best_tolerance: float | None = None
    ) -> None:
        super().__init__(f"{field}: {message}" if field not in message else message)
        self.code = code
        self.field = field
        self.best_tolerance = best_tolerance


class MacroionWarning(UserWarning):
    """The server has a reason to doubt a result."""


def invalid(field: str, complaint: str) -> MacroionError:
    return MacroionError(f"{field} {complaint}", "invalid_input", field)


def from_failure(failure: pb.Failure) -> MacroionError:
    known = failure.code in pb.FailureCode.values()
    code = pb.FailureCode.Name(failure.code) if known else "unspecified"
    best = failure.best_tolerance if failure.HasField("best_tolerance") else None
    return MacroionError(
        failure.message, code.removeprefix("FAILURE_CODE_").lower(), failure.field, best
    )


def from_call(error: grpc.RpcError, address: str) -> MacroionError:
    trailers: Any = error.trailing_metadata()
    for key, value in trailers or ():
        if key == "macroion.v1.failure-bin" and isinstance(value, bytes):
            return from_failure(pb.Failure.FromString(value))
    status = error.code()
    message = f"{address}: {error.details()}{_HINTS.get(status, '')}"
    return MacroionError(message, status.name.lower())
