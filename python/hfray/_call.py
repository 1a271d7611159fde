"""Runs a job."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ._column import Column
from ._errors import HfrayWarning
from ._records import Answer
from ._request import encode
from ._session import current

A = TypeVar("A", bound=Answer)
F = TypeVar("F", bound=Callable[..., Answer])


def call(job: str, kind: type[A], fields: Mapping[str, object]) -> A:
    body, (flags, session) = encode(fields), current()
    column = Column(session.answer(job, body), rows=1)
    for warning in column.member("warnings").plain(0) or []:
        # It points at the line that called the job's function.
        warnings.warn(HfrayWarning(warning["message"], warning["code"]), stacklevel=3)
    return kind(column, job, body, flags)


def keywords_of(request: Any) -> Callable[[F], F]:
    """Lists a request's fields in a function's signature, for `help` and for completion in a notebook."""
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in request.__annotations__
    ]

    def signed(function: F) -> F:
        function.__dict__["__signature__"] = inspect.signature(function).replace(parameters=keywords)
        return function

    return signed
