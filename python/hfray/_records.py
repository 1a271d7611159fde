"""Answers as objects, and their lists of objects as tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _frames
from ._column import NULL, OBJECT, Column, Rows
from ._errors import InputError
from ._members import Member, class_named
from ._session import Flags, session_with

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


class _Members:
    """Gives the members that a generated subclass lists as its attributes."""

    _members: ClassVar[dict[str, Member]] = {}

    def _get(self, name: str, member: Member) -> Any:
        raise NotImplementedError

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._members]

    # Hidden from type checkers, so that they catch a misspelt member.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in self._members:
                raise AttributeError(f"{type(self).__name__} has no {name}, but {', '.join(self._members)}")
            value = self.__dict__[name] = self._get(name, self._members[name])
            return value


class Record(_Members):
    """An object in an answer. Its members are attributes, and one that was left out is None."""

    def __init__(self, column: Column, row: int) -> None:
        self._column, self._row = column, row

    def _get(self, name: str, member: Member) -> Any:
        column, rows = self._column.member(name), np.array([self._row])
        if member.form == "table":
            return class_named(f"{member.record}Table")(column.items, column.elements(rows))
        if member.form == "value" or column.kinds[self._row] <= NULL:
            return column.plain(self._row)
        if member.form == "record":
            return class_named(member.record)(column, self._row)
        return column.arrays(rows, member.dtype)[0]

    def to_dict(self) -> dict[str, Any]:
        """The JSON, as the server would give it."""
        plain: dict[str, Any] = self._column.plain(self._row)
        return plain

    def to_pandas(self, rows: str | None = None) -> pd.DataFrame:
        """A data frame of the main table or grid, with the values of the objects around each row.

        `rows` chooses another table by its path, such as `"frequencies.paths"`.
        """
        return _frames.data_frame(_frames.levels(type(self).__name__, self._column, np.array([self._row]), rows))

    def to_xarray(self, rows: str | None = None) -> xr.Dataset:
        """The same values as `to_pandas`, with a dimension for each axis, such as time or latitude."""
        return _frames.dataset(_frames.levels(type(self).__name__, self._column, np.array([self._row]), rows))

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._members}
        shown = (f"{name}={_brief(value)}" for name, value in values.items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"<array of shape {value.shape}>"
    return f"<{type(value).__name__}>" if isinstance(value, Record) else repr(value)


R = TypeVar("R", bound=Record, covariant=True)


class Table(_Members, Sequence[R]):
    """A list of objects. An attribute gives that member of them all, and a mask picks some of them.

    Numbers and texts come as one array, and arrays as a list of arrays. Objects come as a table with
    the same rows, and lists of objects as one table of all their elements.
    """

    _record: ClassVar[type[Record]]

    def __init__(self, column: Column, rows: Rows) -> None:
        self._column, self._rows = column, rows

    def _get(self, name: str, member: Member) -> Any:
        column = self._column.member(name)
        if member.form == "value":
            return column.array(self._rows, member.dtype)
        if member.form == "array":
            return column.arrays(self._rows, member.dtype)
        table = class_named(f"{member.record}Table")
        if member.form == "record":
            return table(column, self._rows)
        return table(column.items, column.elements(self._rows))

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[R]:
        return map(self._at, self._rows.tolist())

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> R: ...
    @overload
    def __getitem__(self, index: slice | list[int] | NDArray[Any]) -> Self: ...
    def __getitem__(self, index: Any) -> R | Self:
        rows = self._rows[index]
        return self._at(int(rows)) if np.ndim(rows) == 0 else type(self)(self._column, rows)

    def _at(self, row: int) -> Any:
        return self._record(self._column, row) if self._column.kinds[row] == OBJECT else None

    def to_pandas(self) -> pd.DataFrame:
        """A data frame with a row for each object."""
        return _frames.data_frame([_frames.Level.outermost(self._record.__name__, self._column, self._rows)])

    def __repr__(self) -> str:
        return f"<table of {len(self)} {self._record.__name__}>"


class Answer(Record):
    """The whole answer to a job. A notebook shows its figure, if the job has one."""

    def __init__(self, column: Column, job: str, body: bytes, flags: Flags) -> None:
        super().__init__(column, 0)
        self._job, self._body, self._flags = job, body, flags

    def render(self, format: str) -> str:
        """The answer in another of the job's formats, such as `svg`, `csv` or `geojson`. It runs the job again."""
        return session_with(self._flags).render(self._job, self._body, format)

    def _repr_svg_(self) -> str | None:
        try:
            return self.render("svg")
        except InputError as error:
            # The job has no figure, or the request left out the points that it is drawn from.
            if error.field in ("format", "points"):
                return None
            raise
