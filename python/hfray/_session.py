"""The settings of this process, with the feeds and the cache of fits that go with them."""

import os
from collections.abc import Sequence
from typing import TypeAlias

from ._native import Session

Location: TypeAlias = str | os.PathLike[str]
Flags: TypeAlias = tuple[str, ...]

# Nothing travels over a network here, so only the limits on grids and points need apply.
_DEFAULTS = {"max_body_bytes": "1GiB", "max_response_bytes": "1GiB"}

_current: tuple[Flags, Session] | None = None


def configure(**settings: bool | int | Location | Sequence[Location] | None) -> None:
    """Replaces all the settings, reads any feeds and empties the cache.

    The keywords are the flags that `hfray link --help` lists under Resources, such as `live=True`,
    `space_weather=["SW-All.csv"]`, `hlism_dir`, `threads` and `max_rays`. One that is left out comes
    from its variable, such as `HFRAY_THREADS`, or else has its default.
    """
    global _current
    defaults = {name: value for name, value in _DEFAULTS.items() if f"HFRAY_{name.upper()}" not in os.environ}
    flags = []
    for name, setting in {**defaults, **settings}.items():
        flag = "--" + name.replace("_", "-")
        for value in setting if isinstance(setting, list | tuple) else [setting]:
            if value is not None and value is not False:
                flags.append(flag if value is True else f"{flag}={value}")
    _current = tuple(flags), Session(flags)


def current() -> tuple[Flags, Session]:
    if _current is None:
        configure()
    assert _current is not None
    return _current


def session_with(flags: Flags) -> Session:
    """The current session if it has these flags, or else a new one."""
    return _current[1] if _current and _current[0] == flags else Session(list(flags))
