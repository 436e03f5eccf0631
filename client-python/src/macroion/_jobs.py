"""Turns Python arguments into requests. The contract's descriptors give names and types."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np

from macroion._arrays import Box, numbers
from macroion._errors import invalid
from macroion.v1 import macroion_pb2 as pb

_PIECE_BYTES = 1 << 20
_MESSAGE_BYTES = 4 << 20

# The argument that travels as an upload, for each kind of job that has a box.
UPLOADS = {"grid": "positions_nm", "energy": "positions_nm", "respond": "values"}


class Suspension(TypedDict, total=False):
    """The keywords that every job takes. `diameter_nm` and `valence` are required, and so is
    `volume_fraction` unless a box gives it."""

    diameter_nm: float
    valence: float
    volume_fraction: float
    salt_molar: float
    counterion_valence: int
    bjerrum_length_nm: float
    temperature_kelvin: float
    permittivity: float
    expansion: Literal["published", "consistent", "linear"]


@dataclass(frozen=True)
class Job:
    """A request, with its upload and its box."""

    request: pb.ComputeRequest
    upload: bytes = b""
    box: Box | None = None

    def messages(self) -> Iterator[pb.ComputeRequest]:
        yield self.request
        for start in range(0, len(self.upload), _PIECE_BYTES):
            piece = self.upload[start : start + _PIECE_BYTES]
            yield pb.ComputeRequest(id=self.request.id, upload=piece)


def build(kind: str, index: int, arguments: Mapping[str, Any]) -> Job:
    """Makes a job of one kind. An argument that is None keeps its default."""
    given = {name: value for name, value in arguments.items() if value is not None}
    request = pb.ComputeRequest(id=str(index))
    job = getattr(request, kind)
    job.SetInParent()
    upload, box = _take_bulk(kind, job, given) if kind in UPLOADS else (b"", None)
    for name, value in given.items():
        _assign(job.suspension if name in Suspension.__annotations__ else job, name, value)
    request.upload_bytes = len(upload)
    # The server would end the whole call, and could not say why.
    if request.ByteSize() > _MESSAGE_BYTES:
        longest = max(given, key=lambda name: np.size(given[name]))
        raise invalid(longest, "has too many values for one job; split it")
    return Job(request, upload, box)


def _take_bulk(kind: str, job: Any, given: dict[str, Any]) -> tuple[bytes, Box]:
    """Takes the box and the large array out of the arguments. The array is copied, so that a
    caller may fill it with the next frame."""
    name = UPLOADS[kind]
    if name not in given:
        raise invalid(name, "is required")
    bulk = given.pop(name)
    array = numbers(name, bulk)
    cell = given.pop("box", getattr(bulk, "box", None))
    if cell is None:
        raise invalid("box", "is required")
    box = cell if isinstance(cell, Box) else Box(cell)
    if kind == "respond":
        if array.ndim != 3:
            raise invalid(name, f"must have three axes, not the shape {array.shape}")
        job.points.extend(array.shape)
    elif array.ndim != 2 or array.shape[1] != 3:
        raise invalid(name, f"must have the shape (N, 3), not {array.shape}")
    message = job.box if kind == "respond" else job.configuration.box
    message.edges_nm.extend(box.edges_nm.ravel().tolist())
    message.origin_nm.extend(box.origin_nm.tolist())
    return array.astype("<f8", copy=False).tobytes(), box


def _assign(message: Any, name: str, value: Any) -> None:
    field = message.DESCRIPTOR.fields_by_name.get(name)
    if field is None or field.message_type is not None:
        known = [each.name for each in message.DESCRIPTOR.fields if each.message_type is None]
        known += Suspension.__annotations__
        raise invalid(name, f"is not an argument of this job; choose from {', '.join(known)}")
    try:
        if field.is_repeated:
            getattr(message, name).extend(_items(field, value))
        else:
            setattr(message, name, _item(field, value))
    except (TypeError, ValueError, OverflowError):
        wanted = {field.TYPE_INT32: "whole", field.TYPE_DOUBLE: "a plain number"}
        wanted |= {field.TYPE_BOOL: "True or False", field.TYPE_STRING: "a string"}
        raise invalid(
            name, f"must be {wanted.get(field.type, 'names')}, not {value!r:.60}"
        ) from None


def _items(field: Any, value: Any) -> list[Any]:
    if field.enum_type is not None:
        return [_item(field, each) for each in ([value] if isinstance(value, str) else value)]
    array = numbers(field.name, value)
    if field.name == "sides_nm":
        if array.ndim > 2 or array.shape[-1:] != (3,):
            raise invalid(field.name, f"must have the shape (3,) or (N, 3), not {array.shape}")
    elif array.ndim > 1:
        raise invalid(field.name, f"must have one axis, not the shape {array.shape}")
    values: list[Any] = array.ravel().tolist()
    return values if field.type == field.TYPE_DOUBLE else [_item(field, each) for each in values]


def _item(field: Any, value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if field.enum_type is not None:
        choices = enum_names(field.enum_type)
        if str(value).lower() not in choices:
            raise invalid(field.name, f"must be one of {', '.join(choices)}, not {value!r}")
        return choices[str(value).lower()]
    # A DataFrame holds whole numbers as floats once their column has a gap.
    whole = field.type == field.TYPE_INT32 and isinstance(value, float) and value.is_integer()
    return int(value) if whole else value


def enum_names(enum: Any) -> dict[str, int]:
    """Each value of an enum under its short name, such as "density" for QUANTITY_DENSITY."""
    unspecified, *values = enum.values
    prefix = unspecified.name.removesuffix("UNSPECIFIED")
    return {value.name.removeprefix(prefix).lower(): value.number for value in values}
