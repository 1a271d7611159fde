"""HF sky-wave propagation from 3D magneto-ionic ray tracing.

Each job is a function whose keywords are the fields of its JSON request:

    link = hfray.link(tx="FN31", rx="IO91", time="2025-03-15T15:00Z", f107=150, kp=2)
    link.muf_mhz, link.frequencies.reliability, link.to_pandas()

`hfray.inputs` describes every field, and `hfray.answers` every member of an answer.
"""

from . import answers as answers
from . import inputs as inputs
from ._errors import HfrayWarning as HfrayWarning
from ._errors import InputError as InputError
from ._jobs import *  # noqa: F403
from ._native import VERSION as _VERSION
from ._records import Answer as Answer
from ._records import Record as Record
from ._records import Table as Table
from ._session import configure as configure

__version__ = _VERSION
