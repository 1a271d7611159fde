"""An answer's nested tables and grids as one data frame or data set."""

from __future__ import annotations

import importlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._column import NO_ROW, Column, Rows
from ._errors import InputError
from ._members import Member, members_of

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

# The tables that are followed unless `rows` says otherwise, with the members that tell their rows
# apart. The rows of any other, and of those with no such members, are numbered.
MAIN_TABLES: dict[str, tuple[str, ...]] = {
    "cells": ("lat", "lon"),
    "events": (),
    "frequencies": ("frequency_mhz",),
    "hops": (),
    "hours": ("time",),
    "offsets": (),
    "rays": ("frequency_mhz", "mode", "azimuth_deg", "elevation_deg"),
    "runs": (),
    "schedule": (),
    "sections": ("bearing_offset_deg",),
    "sites": ("name",),
}
# These say how an answer was made, and would only repeat on every row.
BACKGROUND = ("environment", "path", "system", "models")

UTC_TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+Z")


@dataclass
class Level:
    """The rows of one table, which lies inside the level before it."""

    name: str
    record: str
    column: Column
    rows: Rows
    # For each row, its place among those of the level before, and its place in its own list.
    parents: Rows
    positions: Rows

    @staticmethod
    def outermost(record: str, column: Column, rows: Rows) -> Level:
        return Level("", record, column, rows, np.zeros_like(rows), np.zeros_like(rows))

    def inner(self, name: str) -> Level:
        column = self.column.member(name)
        rows, parents = column.elements(self.rows), np.repeat(np.arange(len(self.rows)), column.lengths[self.rows])
        positions = rows - column.starts[self.rows][parents]
        return Level(name, members_of(self.record)[name].record, column.items, rows, parents, positions)

    def named(self, form: str) -> dict[str, Member]:
        return {name: member for name, member in members_of(self.record).items() if member.form == form}

    def gridded(self) -> dict[str, Member]:
        return {name: member for name, member in self.named("array").items() if member.axes}

    def array(self, name: str, row: int) -> NDArray[Any]:
        return self.column.member(name).arrays(np.array([row]), members_of(self.record)[name].dtype)[0]


def levels(record: str, column: Column, rows: Rows, path: str | None) -> list[Level]:
    found = [Level.outermost(record, column, rows)]
    if path is None:
        while name := next((name for name in found[-1].named("table") if name in MAIN_TABLES), None):
            found.append(found[-1].inner(name))
    for name in path.split(".") if path else []:
        if name not in (tables := found[-1].named("table")):
            raise InputError(f"{found[-1].record} has no table {name}, but {', '.join(tables) or 'none'}", "rows")
        found.append(found[-1].inner(name))
    return found


def _optional(package: str) -> Any:
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"to_{package} needs {package}: pip install {package}", name=package) from error


def _values(record: str, column: Column, rows: Rows) -> Iterator[tuple[str, NDArray[Any]]]:
    """The values of each row that are no part of a grid, and those of the objects in it under dotted names."""
    for name, member in members_of(record).items():
        inner = column.member(name)
        if member.form == "value":
            yield name, _with_times(inner.array(rows, member.dtype))
        elif member.form == "array" and not _has_grid(record):
            yield name, np.fromiter((tuple(inner.plain(row) or ()) for row in rows), object, len(rows))
        elif member.form == "record" and name not in BACKGROUND:
            yield from ((f"{name}.{part}", values) for part, values in _values(member.record, inner, rows))


def _has_grid(record: str) -> bool:
    return any(member.axes for member in members_of(record).values())


def _with_times(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind == "U" and values.size and all(map(UTC_TIME.fullmatch, values.flat)):
        return np.char.rstrip(values, "Z").astype("datetime64[ns]")
    return values


def _prefixed(levels: list[Level], depth: int, name: str) -> str:
    """A name that an inner level also has is marked with the name of its own table."""
    is_shared = any(name in members_of(inner.record) for inner in levels[depth + 1 :])
    return f"{levels[depth].name or 'answer'}.{name}" if is_shared else name


def data_frame(levels: list[Level]) -> pd.DataFrame:
    pandas = _optional("pandas")
    # For each level, which of its rows each line of the frame shows. A row whose list is empty keeps a line.
    shown = [np.arange(len(levels[0].rows))]
    for outer, level in pairwise(levels):
        counts = np.append(np.bincount(level.parents, minlength=len(outer.rows)), 0)[shown[-1]]
        lines = np.maximum(counts, int(outer is not levels[0]))
        own = np.full(lines.sum(), NO_ROW)
        own[np.repeat(counts > 0, lines)] = np.arange(len(level.rows))
        shown = [*(np.repeat(places, lines) for places in shown), own]

    columns = {}
    for depth, (level, places) in enumerate(zip(levels, shown, strict=True)):
        if level.name:
            positions = pandas.array(level.positions, dtype="Int64")
            columns[f"{level.name}.index"] = positions.take(places, allow_fill=True)
        rows = np.append(level.rows, NO_ROW)[places]
        for name, values in _values(level.record, level.column, rows):
            columns[_prefixed(levels, depth, name)] = values
    frame: pd.DataFrame = pandas.DataFrame(columns, index=range(len(rows)))

    if levels[-1].gridded() and len(rows):
        grids = [pandas.DataFrame(_flat_grid(levels[-1], row)) for row in rows]
        repeated = frame.loc[frame.index.repeat([len(grid) for grid in grids])].reset_index(drop=True)
        frame = pandas.concat([pandas.concat(grids, ignore_index=True), repeated], axis=1)
    for name in frame.select_dtypes("datetime").columns:
        frame[name] = frame[name].dt.tz_localize("UTC")
    return frame


def _grid(level: Level, row: int) -> tuple[dict[str, NDArray[Any]], dict[str, tuple[tuple[str, ...], NDArray[Any]]]]:
    """The axes of one row's grid, and the arrays on them with the names of their own axes."""
    is_given = {name: level.column.member(name).lengths[row] > 0 for name in level.gridded()}
    arrays = {name: (member.axes, level.array(name, row)) for name, member in level.gridded().items() if is_given[name]}
    names = [axis for axes, _ in sorted(arrays.values(), key=lambda array: -len(array[0])) for axis in axes]
    return {name: _with_times(level.array(name, row)) for name in names}, arrays


def _flat_grid(level: Level, row: int) -> dict[str, NDArray[Any]]:
    """A value of each axis and each array for every node of the grid."""
    axes, arrays = _grid(level, row)
    nodes = dict(zip(axes, np.indices([len(axis) for axis in axes.values()]), strict=True))
    everything = {name: ((name,), values) for name, values in axes.items()} | arrays
    return {name: values[tuple(nodes[axis] for axis in own)].ravel() for name, (own, values) in everything.items()}


def dataset(levels: list[Level]) -> xr.Dataset:
    xarray, pandas = _optional("xarray"), _optional("pandas")
    keys: dict[str, NDArray[Any]] = {}
    parts = []
    for depth, level in enumerate(levels):
        named = _values(level.record, level.column, level.rows)
        values = {_prefixed(levels, depth, name): array for name, array in named}
        if level.name:
            keys = {name: key[level.parents] for name, key in keys.items()}
            own = [_prefixed(levels, depth, name) for name in MAIN_TABLES.get(level.name, ())]
            if own and all(name in values for name in own) and _are_unique(keys | {n: values[n] for n in own}):
                keys |= {name: values.pop(name) for name in own}
            else:
                keys[f"{level.name}.index"] = level.positions
            parts.append(pandas.DataFrame(keys | values).set_index(list(keys)).to_xarray())
        else:
            parts.append(xarray.Dataset({name: ((), array.reshape(())) for name, array in values.items()}))
    for place, row in enumerate(level.rows if level.gridded() else []):
        axes, arrays = _grid(level, row)
        parts.append(xarray.Dataset(arrays, axes).expand_dims({name: [key[place]] for name, key in keys.items()}))
    merged: xr.Dataset = xarray.merge(parts, join="outer", compat="no_conflicts")
    return merged


def _are_unique(keys: dict[str, NDArray[Any]]) -> bool:
    return not _optional("pandas").DataFrame(keys).duplicated().any()
