"""Writes keywords as a JSON request."""

import base64
import datetime
import json
import math
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np

from . import _native
from ._errors import InputError


@runtime_checkable
class Array(Protocol):
    """A NumPy array, or anything that gives one, such as a pandas or xarray object."""

    def __array__(self) -> np.ndarray[Any, Any]: ...


Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
Instant: TypeAlias = str | datetime.date | np.datetime64
Text: TypeAlias = str | bytes | os.PathLike[str]

# The fields that take a file in base64. Any other takes its text.
_BINARY_FIELDS = ("netcdf",)
# The order of a grid's indices, by the names of its axes.
_GRID_AXES = ("lat", "lon", "height_km")


def encode(fields: Mapping[str, object]) -> bytes:
    time = fields.get("time")
    if isinstance(time, str) and time.lower() == "now":
        # A figure is drawn later, and must show the same minute as the answer.
        nearest = datetime.datetime.now(datetime.UTC) + datetime.timedelta(seconds=30)
        fields = {**fields, "time": nearest.replace(second=0, microsecond=0)}
    return _json(fields, "").encode()


def _json(value: Any, field: str) -> str:
    match value:
        case float() if not math.isfinite(value):
            raise InputError(f"must be a finite number, not {value}", field)
        case None | bool() | int() | float() | str():
            return json.dumps(value)
        case datetime.date():
            return json.dumps(value.isoformat())
        case np.datetime64():
            return json.dumps(str(value.astype("datetime64[ms]")))
        case np.generic():
            return _json(value.item(), field)
        case bytes() | os.PathLike():
            return json.dumps(_file(value if isinstance(value, bytes) else Path(value).read_bytes(), field))
        case Mapping():
            inside = f"{field}." if field else ""
            members = (f"{json.dumps(str(name))}:{_json(member, f'{inside}{name}')}" for name, member in value.items())
            return "{" + ",".join(members) + "}"
        case Array():
            return _array(value, field)
        case list() if all(type(item) is float for item in value) and math.isfinite(sum(value)):
            return _doubles(np.array(value))
        case Sequence():
            return "[" + ",".join(_json(item, f"{field}[{index}]") for index, item in enumerate(value)) + "]"
    raise InputError(f"cannot be of the type {type(value).__name__}", field)


def _file(content: bytes, field: str) -> str:
    if field.rpartition(".")[2] in _BINARY_FIELDS:
        return base64.b64encode(content).decode()
    try:
        return _native.decode(content)
    except InputError as error:
        raise InputError(error.message, field) from None


def _array(value: Any, field: str) -> str:
    if hasattr(value, "columns"):
        # A data frame is a list of objects, and an empty cell is a member that is left out.
        return _json(value.astype(object).where(value.notna(), None).to_dict("records"), field)
    if set(getattr(value, "dims", ())) == set(_GRID_AXES):
        value = value.transpose(*_GRID_AXES)
    array = np.asanyarray(value)
    if array.ndim == 0:
        return _json(array[()], field)
    if array.dtype.kind != "f":
        return _json(list(array) if array.dtype.kind == "M" else array.tolist(), field)
    return _doubles(np.ma.filled(array.astype(np.float64, copy=False), np.nan))


def _doubles(array: np.ndarray[Any, Any]) -> str:
    return _native.array_json(array.tobytes()) if array.ndim == 1 else "[" + ",".join(map(_doubles, array)) + "]"
