"""A function for each job.

Generated from openapi.yaml by `make openapi`. Do not edit.
"""

from typing import Unpack

from . import answers, inputs
from ._call import call, keywords_of

__all__ = ['antenna', 'backscatter', 'coverage', 'deck', 'forecast', 'link', 'network', 'profile', 'section', 'sky', 'station', 'trace']


@keywords_of(inputs.TraceRequest)
def trace(**fields: Unpack[inputs.TraceRequest]) -> answers.TraceResponse:
    """Trace a fan of rays. `hfray.inputs.TraceRequest` describes the keywords."""
    return call('trace', answers.TraceResponse, fields)


@keywords_of(inputs.ProfileRequest)
def profile(**fields: Unpack[inputs.ProfileRequest]) -> answers.ProfileResponse:
    """Give the electron density above one place. `hfray.inputs.ProfileRequest` describes the keywords."""
    return call('profile', answers.ProfileResponse, fields)


@keywords_of(inputs.SectionRequest)
def section(**fields: Unpack[inputs.SectionRequest]) -> answers.SectionResponse:
    """Give the electron density in vertical planes through the transmitter. `hfray.inputs.SectionRequest` describes
    the keywords."""
    return call('section', answers.SectionResponse, fields)


@keywords_of(inputs.LinkRequest)
def link(**fields: Unpack[inputs.LinkRequest]) -> answers.LinkResponse:
    """Find the rays, MUF, signal and reliability of one circuit. `hfray.inputs.LinkRequest` describes the
    keywords."""
    return call('link', answers.LinkResponse, fields)


@keywords_of(inputs.ForecastRequest)
def forecast(**fields: Unpack[inputs.ForecastRequest]) -> answers.ForecastResponse:
    """Give the link for each hour of a day, with the best frequency. `hfray.inputs.ForecastRequest` describes the
    keywords."""
    return call('forecast', answers.ForecastResponse, fields)


@keywords_of(inputs.NetworkRequest)
def network(**fields: Unpack[inputs.NetworkRequest]) -> answers.NetworkResponse:
    """Rank many sites: which one, on which frequency, at what hour. `hfray.inputs.NetworkRequest` describes the
    keywords."""
    return call('network', answers.NetworkResponse, fields)


@keywords_of(inputs.CoverageRequest)
def coverage(**fields: Unpack[inputs.CoverageRequest]) -> answers.CoverageResponse:
    """Map signal and reliability round a transmitter. `hfray.inputs.CoverageRequest` describes the keywords."""
    return call('coverage', answers.CoverageResponse, fields)


@keywords_of(inputs.StationRequest)
def station(**fields: Unpack[inputs.StationRequest]) -> answers.StationResponse:
    """Say from a station's log whether its antenna is working. `hfray.inputs.StationRequest` describes the
    keywords."""
    return call('station', answers.StationResponse, fields)


@keywords_of(inputs.BackscatterRequest)
def backscatter(**fields: Unpack[inputs.BackscatterRequest]) -> answers.BackscatterResponse:
    """Give a radar's echoes from land and sea, by range, frequency and time. `hfray.inputs.BackscatterRequest`
    describes the keywords."""
    return call('backscatter', answers.BackscatterResponse, fields)


@keywords_of(inputs.SkyRequest)
def sky(**fields: Unpack[inputs.SkyRequest]) -> answers.SkyResponse:
    """Give the great circle, the Sun, the auroral ovals and the conditions, for a map. `hfray.inputs.SkyRequest`
    describes the keywords."""
    return call('sky', answers.SkyResponse, fields)


@keywords_of(inputs.AntennaRequest)
def antenna(**fields: Unpack[inputs.AntennaRequest]) -> answers.AntennaResponse:
    """Give the gain of an antenna by azimuth and elevation. `hfray.inputs.AntennaRequest` describes the
    keywords."""
    return call('antenna', answers.AntennaResponse, fields)


@keywords_of(inputs.DeckRequest)
def deck(**fields: Unpack[inputs.DeckRequest]) -> answers.DeckResponse:
    """Run a Jones and Stephenson card deck. `hfray.inputs.DeckRequest` describes the keywords."""
    return call('deck', answers.DeckResponse, fields)
