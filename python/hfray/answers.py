"""The members of each job's answer.

Generated from openapi.yaml by `make openapi`. Do not edit.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._members import Member
from ._records import Answer, Record, Table


class TraceResponse(Answer):
    """A fan of rays."""
    environment: EnvironmentUsed
    """The ionosphere that the rays went through."""
    path: PathUsed
    """The reference great circle."""
    warnings: WarningTable
    """Caveats on this answer."""
    doppler_computed: bool
    """Whether `doppler_hz` was computed: with `"doppler": true`, and always in an analytic medium. If not, every
    `doppler_hz` is a 0 that means nothing."""
    rays: TracedRayTable
    """In the order frequency, mode, azimuth, elevation: elevation changes fastest."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'path': Member('record', record='PathUsed'),
        'warnings': Member('table', record='Warning'),
        'doppler_computed': Member('value', np.bool_),
        'rays': Member('table', record='TracedRay'),
    }


class EnvironmentUsed(Record):
    """The ionosphere behind an answer."""
    id: str | None
    """Send this as `environment_id` to use the same fit again. Absent where nothing was fitted, except in a map,
    whose fit is made when its id is first used."""
    cached: bool
    """Whether the fit was already there, or was being computed for another request."""
    model: str
    """The model that was used; `auto` has been resolved."""
    drivers: DriversUsed | None
    """Absent for an analytic medium, which has none."""
    space_weather: SpaceWeatherUsed | None
    """Present if any of the drivers were looked up in published space weather."""
    observations: ObservationsUsed | None
    """Present if there were observations, and the model takes them."""
    reports: ReportsUsed | None
    """Present if reception reports were taken in. Of a forecast's or a network's environments, only the outermost
    has it."""
    fit: FitReport | None
    """How the fit went. Absent where nothing was fitted."""
    _members = {
        'id': Member('value', np.str_),
        'cached': Member('value', np.bool_),
        'model': Member('value', np.str_),
        'drivers': Member('record', record='DriversUsed'),
        'space_weather': Member('record', record='SpaceWeatherUsed'),
        'observations': Member('record', record='ObservationsUsed'),
        'reports': Member('record', record='ReportsUsed'),
        'fit': Member('record', record='FitReport'),
    }


class EnvironmentUsedTable(Table[EnvironmentUsed]):
    id: NDArray[Any]
    cached: NDArray[np.bool_]
    model: NDArray[np.str_]
    drivers: DriversUsedTable
    space_weather: SpaceWeatherUsedTable
    observations: ObservationsUsedTable
    reports: ReportsUsedTable
    fit: FitReportTable
    _record = EnvironmentUsed
    _members = EnvironmentUsed._members


class DriversUsed(Record):
    """The time and the solar and geomagnetic conditions that were really used."""
    time: str
    """The instant, in UTC."""
    f107: float | None
    """The 10.7 cm solar flux in solar flux units; if a sunspot number was sent, what it became. Absent for an
    uploaded grid, as is `kp`."""
    kp: float | None
    """The planetary K index; 0 for a model without disturbances."""
    ap: float | None
    """The mean ap of the last 24 hours, if that was used."""
    ap_history: NDArray[np.float64] | None
    """Three-hour values of ap, oldest first, if those were used."""
    by: str | None
    """The sign of By, `+` or `-`, if the model used it."""
    xray_w_m2: float | None
    """The Sun's flux from 0.1 to 0.8 nm, if one was used."""
    protons_pfu: float | None
    """The flux of protons above 10 MeV, if one was used."""
    observations_digest: str | None
    """A hash of the observations, if there were any. Their order does not change it."""
    _members = {
        'time': Member('value', np.str_),
        'f107': Member('value', np.float64),
        'kp': Member('value', np.float64),
        'ap': Member('value', np.float64),
        'ap_history': Member('array', np.float64),
        'by': Member('value', np.str_),
        'xray_w_m2': Member('value', np.float64),
        'protons_pfu': Member('value', np.float64),
        'observations_digest': Member('value', np.str_),
    }


class DriversUsedTable(Table[DriversUsed]):
    time: NDArray[np.str_]
    f107: NDArray[np.float64]
    kp: NDArray[np.float64]
    ap: NDArray[np.float64]
    ap_history: list[NDArray[np.float64]]
    by: NDArray[Any]
    xray_w_m2: NDArray[np.float64]
    protons_pfu: NDArray[np.float64]
    observations_digest: NDArray[Any]
    _record = DriversUsed
    _members = DriversUsed._members


class SpaceWeatherUsed(Record):
    """Where the drivers that the request left out came from."""
    f107: IndexOrigin | None
    """Absent if the request gave the flux."""
    kp: IndexOrigin | None
    """Also the origin of `ap_history`, unless the request gave `ap`."""
    by: IndexOrigin | None
    """Present if the sign of By came from the solar wind."""
    xray_w_m2: IndexOrigin | None
    """Present if the X-ray flux was looked up."""
    protons_pfu: IndexOrigin | None
    """Present if the proton flux was looked up."""
    observations: IndexOrigin | None
    """Present if the observations came from the server's ionosondes."""
    _members = {
        'f107': Member('record', record='IndexOrigin'),
        'kp': Member('record', record='IndexOrigin'),
        'by': Member('record', record='IndexOrigin'),
        'xray_w_m2': Member('record', record='IndexOrigin'),
        'protons_pfu': Member('record', record='IndexOrigin'),
        'observations': Member('record', record='IndexOrigin'),
    }


class SpaceWeatherUsedTable(Table[SpaceWeatherUsed]):
    f107: IndexOriginTable
    kp: IndexOriginTable
    by: IndexOriginTable
    xray_w_m2: IndexOriginTable
    protons_pfu: IndexOriginTable
    observations: IndexOriginTable
    _record = SpaceWeatherUsed
    _members = SpaceWeatherUsed._members


class IndexOrigin(Record):
    """Where a driver that the request left out came from."""
    source: str
    """The name of the file, or the names of the files."""
    predicted: bool
    """True if the value is a forecast, not a measurement."""
    method: str
    """Which of the file's values were used, and how."""
    age_min: int | None
    """Minutes from the newest measurement that was used to `time`. Absent for the flux and Kp, which hold for the
    day or the three hours that `method` names, and for a value that was kept from an earlier hour of a forecast."""
    _members = {
        'source': Member('value', np.str_),
        'predicted': Member('value', np.bool_),
        'method': Member('value', np.str_),
        'age_min': Member('value', np.int64),
    }


class IndexOriginTable(Table[IndexOrigin]):
    source: NDArray[np.str_]
    predicted: NDArray[np.bool_]
    method: NDArray[np.str_]
    age_min: NDArray[Any]
    _record = IndexOrigin
    _members = IndexOrigin._members


class ObservationsUsed(Record):
    """What became of the observations."""
    used: int
    """How many correct the model."""
    sites: int
    """How many places those come from. Neighbouring ones count as one."""
    newest_age_h: float | None
    """The hours from the newest that was used to `drivers.time`; negative if it is later."""
    oldest_age_h: float | None
    """The same for the oldest."""
    rejected_count: int
    """How many were thrown out, in whole or in part."""
    rejected: RejectedObservationTable
    """Up to 100 of those, wild values first."""
    _members = {
        'used': Member('value', np.int64),
        'sites': Member('value', np.int64),
        'newest_age_h': Member('value', np.float64),
        'oldest_age_h': Member('value', np.float64),
        'rejected_count': Member('value', np.int64),
        'rejected': Member('table', record='RejectedObservation'),
    }


class ObservationsUsedTable(Table[ObservationsUsed]):
    used: NDArray[np.int64]
    sites: NDArray[np.int64]
    newest_age_h: NDArray[np.float64]
    oldest_age_h: NDArray[np.float64]
    rejected_count: NDArray[np.int64]
    rejected: RejectedObservationTable
    _record = ObservationsUsed
    _members = ObservationsUsed._members


class RejectedObservation(Record):
    """An observation that was thrown out, in whole or in part."""
    index: int
    """Its place among the observations, from 0."""
    at: Coordinates
    """Where it was made."""
    time: str
    """When it was made."""
    code: str
    """`wild_fof2`, `wild_height`, `no_confidence`, `duplicate`, `too_old` or `too_far_ahead`."""
    reason: str
    """The same in words."""
    _members = {
        'index': Member('value', np.int64),
        'at': Member('record', record='Coordinates'),
        'time': Member('value', np.str_),
        'code': Member('value', np.str_),
        'reason': Member('value', np.str_),
    }


class RejectedObservationTable(Table[RejectedObservation]):
    index: NDArray[np.int64]  # type: ignore[assignment]
    at: CoordinatesTable
    time: NDArray[np.str_]
    code: NDArray[np.str_]
    reason: NDArray[np.str_]
    _record = RejectedObservation
    _members = RejectedObservation._members


class Coordinates(Record):
    """A place on the ground."""
    lat: float
    """Degrees north."""
    lon: float
    """Degrees east, from −180 up to 180."""
    _members = {
        'lat': Member('value', np.float64),
        'lon': Member('value', np.float64),
    }


class CoordinatesTable(Table[Coordinates]):
    lat: NDArray[np.float64]
    lon: NDArray[np.float64]
    _record = Coordinates
    _members = Coordinates._members


class ReportsUsed(Record):
    """What became of the reception reports."""
    used: int
    """How many were learnt from."""
    path_hours: int
    """What they came to when merged by path, band and hour, with the unheard ones that were inferred."""
    rejected_count: int
    """How many rows and reports were left out."""
    rejected: RejectedReportsTable
    """The same, by reason."""
    stations: StationLearntTable
    """What was learnt of those that `tx_id` and `rx_id` name."""
    _members = {
        'used': Member('value', np.int64),
        'path_hours': Member('value', np.int64),
        'rejected_count': Member('value', np.int64),
        'rejected': Member('table', record='RejectedReports'),
        'stations': Member('table', record='StationLearnt'),
    }


class ReportsUsedTable(Table[ReportsUsed]):
    used: NDArray[np.int64]
    path_hours: NDArray[np.int64]
    rejected_count: NDArray[np.int64]
    rejected: RejectedReportsTable
    stations: StationLearntTable
    _record = ReportsUsed
    _members = ReportsUsed._members


class RejectedReports(Record):
    """The reports that were left out for one reason."""
    reason: str
    """In words."""
    count: int
    """How many."""
    _members = {
        'reason': Member('value', np.str_),
        'count': Member('value', np.int64),
    }


class RejectedReportsTable(Table[RejectedReports]):
    reason: NDArray[np.str_]
    count: NDArray[np.int64]  # type: ignore[assignment]
    _record = RejectedReports
    _members = RejectedReports._members


class StationLearnt(Record):
    """How a station does against what the request states of it."""
    id: str
    """As the request gave it."""
    role: str
    """Its end of the circuit."""
    spots: int
    """The times that it heard, or was heard."""
    offset_db: float
    """The mean over its reports. It is negative for a weak or a deaf station."""
    bands: BandLearntTable
    """The same for each band that it has reports on."""
    _members = {
        'id': Member('value', np.str_),
        'role': Member('value', np.str_),
        'spots': Member('value', np.int64),
        'offset_db': Member('value', np.float64),
        'bands': Member('table', record='BandLearnt'),
    }


class StationLearntTable(Table[StationLearnt]):
    id: NDArray[np.str_]
    role: NDArray[np.str_]
    spots: NDArray[np.int64]
    offset_db: NDArray[np.float64]
    bands: BandLearntTable
    _record = StationLearnt
    _members = StationLearnt._members


class BandLearnt(Record):
    """One band of a station."""
    frequency_mhz: float
    """The mean of its reports."""
    spots: int
    """The times that the station heard, or was heard."""
    offset_db: float
    """The mean over those reports."""
    _members = {
        'frequency_mhz': Member('value', np.float64),
        'spots': Member('value', np.int64),
        'offset_db': Member('value', np.float64),
    }


class BandLearntTable(Table[BandLearnt]):
    frequency_mhz: NDArray[np.float64]
    spots: NDArray[np.int64]
    offset_db: NDArray[np.float64]
    _record = BandLearnt
    _members = BandLearnt._members


class FitReport(Record):
    """How a fit went."""
    method: str
    """The method used."""
    nodes: int
    """The number of points at which the field was matched to the model."""
    iterations: int
    """The corrections applied. A spline is solved directly, in none."""
    max_residual: float
    """The worst mismatch at a node: in log10 Ne, or for `akp1991` as a share of the data's range."""
    _members = {
        'method': Member('value', np.str_),
        'nodes': Member('value', np.int64),
        'iterations': Member('value', np.int64),
        'max_residual': Member('value', np.float64),
    }


class FitReportTable(Table[FitReport]):
    method: NDArray[np.str_]
    nodes: NDArray[np.int64]
    iterations: NDArray[np.int64]
    max_residual: NDArray[np.float64]
    _record = FitReport
    _members = FitReport._members


class PathUsed(Record):
    """The great circle, or on WGS84 the geodesic, that ranges and offsets are measured from."""
    tx: Coordinates
    """The transmitter."""
    rx: Coordinates | None
    """The receiver, if there is one."""
    distance_km: float | None
    """From `tx` to `rx`, the short or the long way as asked. Absent without `rx`."""
    bearing_deg: float
    """Clockwise from north at `tx`: towards `rx`, or without one the middle of the azimuths."""
    reverse_bearing_deg: float | None
    """Clockwise from north at `rx`, back along the path. Absent without `rx`."""
    tx_height_km: float | None
    """The height of the transmitter. Absent if it is on the ground."""
    rx_height_km: float | None
    """The height of the receiver. Absent if it is on the ground."""
    earth: str
    """The figure of the Earth."""
    earth_radius_km: float
    """The radius of the spherical Earth. With `wgs84` it only scales the fit's grid and an analytic medium's
    formulas."""
    _members = {
        'tx': Member('record', record='Coordinates'),
        'rx': Member('record', record='Coordinates'),
        'distance_km': Member('value', np.float64),
        'bearing_deg': Member('value', np.float64),
        'reverse_bearing_deg': Member('value', np.float64),
        'tx_height_km': Member('value', np.float64),
        'rx_height_km': Member('value', np.float64),
        'earth': Member('value', np.str_),
        'earth_radius_km': Member('value', np.float64),
    }


class PathUsedTable(Table[PathUsed]):
    tx: CoordinatesTable
    rx: CoordinatesTable
    distance_km: NDArray[np.float64]
    bearing_deg: NDArray[np.float64]
    reverse_bearing_deg: NDArray[np.float64]
    tx_height_km: NDArray[np.float64]
    rx_height_km: NDArray[np.float64]
    earth: NDArray[np.str_]
    earth_radius_km: NDArray[np.float64]
    _record = PathUsed
    _members = PathUsed._members


class Warning(Record):
    """A caveat on an answer."""
    code: str
    """A stable name in snake case, for programs to match on."""
    message: str
    """What happened, and what to do about it."""
    _members = {
        'code': Member('value', np.str_),
        'message': Member('value', np.str_),
    }


class WarningTable(Table[Warning]):
    code: NDArray[np.str_]
    message: NDArray[np.str_]
    _record = Warning
    _members = Warning._members


class TracedRay(Record):
    """One ray of a fan."""
    frequency_mhz: float
    """The wave's frequency."""
    mode: str
    """The magneto-ionic mode."""
    azimuth_deg: float
    """The launch azimuth of the wave normal, as it was asked for."""
    elevation_deg: float
    """The launch elevation of the wave normal."""
    outcome: str
    """Why the ray ended."""
    hops: HopTable
    """One record for each landing."""
    crossings: HeightCrossingTable
    """Each passage through the height of a raised `rx`, in order. Absent if there is none."""
    end: Hop | None
    """Where a ray that did not end on the ground stopped."""
    points: Points | None
    """The ray's track, unless `points` was false."""
    _members = {
        'frequency_mhz': Member('value', np.float64),
        'mode': Member('value', np.str_),
        'azimuth_deg': Member('value', np.float64),
        'elevation_deg': Member('value', np.float64),
        'outcome': Member('value', np.str_),
        'hops': Member('table', record='Hop'),
        'crossings': Member('table', record='HeightCrossing'),
        'end': Member('record', record='Hop'),
        'points': Member('record', record='Points'),
    }


class TracedRayTable(Table[TracedRay]):
    frequency_mhz: NDArray[np.float64]
    mode: NDArray[np.str_]
    azimuth_deg: NDArray[np.float64]
    elevation_deg: NDArray[np.float64]
    outcome: NDArray[np.str_]
    hops: HopTable
    crossings: HeightCrossingTable
    end: HopTable
    points: PointsTable
    _record = TracedRay
    _members = TracedRay._members


class Hop(Record):
    """A landing, a crossing or the end of a ray. Paths and losses run from the transmitter."""
    ground_range_km: float
    """The great-circle or geodesic distance from the transmitter. It keeps growing past the antipode."""
    lat: float
    """Degrees north."""
    lon: float
    """Degrees east."""
    height_km: float
    """Zero at a landing."""
    group_path_km: float
    """The delay times the speed of light."""
    phase_path_km: float
    """The phase in cycles times the free-space wavelength."""
    path_length_km: float
    """The geometric length."""
    apogee_km: float
    """The greatest height within this hop."""
    absorption_db: float
    """The loss to collisions."""
    doppler_hz: float
    """The frequency shift from the ionosphere's change with time. It is not computed, and is 0, unless the answer's
    `doppler_computed` is true: send `"doppler": true`."""
    elevation_deg: float
    """The wave normal's angle to the horizontal: positive at a landing, and negative at a crossing or an `end`
    where the ray was going down."""
    azimuth_deg: float
    """The direction in which the wave normal is travelling; 0 if it is vertical."""
    delay_ms: float | None
    """The group delay. Only an answer that was stored by version 0.2 or earlier lacks it."""
    focusing_db: float | None
    """With `"focusing": true`, at a landing: the gain over free space at the same group path, without any loss. It
    is unbounded at a caustic, and absent if a ray 0.005° away does not land."""
    _members = {
        'ground_range_km': Member('value', np.float64),
        'lat': Member('value', np.float64),
        'lon': Member('value', np.float64),
        'height_km': Member('value', np.float64),
        'group_path_km': Member('value', np.float64),
        'phase_path_km': Member('value', np.float64),
        'path_length_km': Member('value', np.float64),
        'apogee_km': Member('value', np.float64),
        'absorption_db': Member('value', np.float64),
        'doppler_hz': Member('value', np.float64),
        'elevation_deg': Member('value', np.float64),
        'azimuth_deg': Member('value', np.float64),
        'delay_ms': Member('value', np.float64),
        'focusing_db': Member('value', np.float64),
    }


class HopTable(Table[Hop]):
    ground_range_km: NDArray[np.float64]
    lat: NDArray[np.float64]
    lon: NDArray[np.float64]
    height_km: NDArray[np.float64]
    group_path_km: NDArray[np.float64]
    phase_path_km: NDArray[np.float64]
    path_length_km: NDArray[np.float64]
    apogee_km: NDArray[np.float64]
    absorption_db: NDArray[np.float64]
    doppler_hz: NDArray[np.float64]
    elevation_deg: NDArray[np.float64]
    azimuth_deg: NDArray[np.float64]
    delay_ms: NDArray[np.float64]
    focusing_db: NDArray[np.float64]
    _record = Hop
    _members = Hop._members


class HeightCrossing(Record):
    """A ray's passage through the height of the receiver."""
    landings: int
    """The landings before it: 0 for a direct ray, or one that comes straight from the ionosphere."""
    rising: bool
    """Whether the ray was going up."""
    at: Hop
    """The ray there."""
    _members = {
        'landings': Member('value', np.int64),
        'rising': Member('value', np.bool_),
        'at': Member('record', record='Hop'),
    }


class HeightCrossingTable(Table[HeightCrossing]):
    landings: NDArray[np.int64]
    rising: NDArray[np.bool_]
    at: HopTable
    _record = HeightCrossing
    _members = HeightCrossing._members


class Points(Record):
    """Points along a ray, as arrays of one length."""
    lat: NDArray[np.float64]
    """Degrees north."""
    lon: NDArray[np.float64]
    """Degrees east, from −180 up to 180."""
    height_km: NDArray[np.float64]
    """Above the ground."""
    along_km: NDArray[np.float64]
    """On the ground, along the reference great circle or geodesic."""
    across_km: NDArray[np.float64]
    """On the ground, to the left of that circle: west of a northward path."""
    group_path_km: NDArray[np.float64]
    """From the transmitter."""
    elevation_deg: NDArray[np.float64] | None
    """The wave normal's angle to the horizontal, negative on the way down and at a landing. This and the next three
    come only with `"wave_normals": true`."""
    azimuth_deg: NDArray[np.float64] | None
    """The wave normal's direction, clockwise from north; 0 if it is vertical."""
    refractive_index: NDArray[np.float64] | None
    """The phase refractive index: the root of the real part of n²."""
    field_angle_deg: NDArray[np.float64] | None
    """From the magnetic field to the wave normal, 0 to 180. Null in a medium that has no field, and above the top
    of a fit."""
    _members = {
        'lat': Member('array', np.float64),
        'lon': Member('array', np.float64, axes=('lat',)),
        'height_km': Member('array', np.float64, axes=('lat',)),
        'along_km': Member('array', np.float64, axes=('lat',)),
        'across_km': Member('array', np.float64, axes=('lat',)),
        'group_path_km': Member('array', np.float64, axes=('lat',)),
        'elevation_deg': Member('array', np.float64, axes=('lat',)),
        'azimuth_deg': Member('array', np.float64, axes=('lat',)),
        'refractive_index': Member('array', np.float64, axes=('lat',)),
        'field_angle_deg': Member('array', np.float64, axes=('lat',)),
    }


class PointsTable(Table[Points]):
    lat: list[NDArray[np.float64]]
    lon: list[NDArray[np.float64]]
    height_km: list[NDArray[np.float64]]
    along_km: list[NDArray[np.float64]]
    across_km: list[NDArray[np.float64]]
    group_path_km: list[NDArray[np.float64]]
    elevation_deg: list[NDArray[np.float64]]
    azimuth_deg: list[NDArray[np.float64]]
    refractive_index: list[NDArray[np.float64]]
    field_angle_deg: list[NDArray[np.float64]]
    _record = Points
    _members = Points._members


class ProfileResponse(Answer):
    """Electron density above one place, from the model itself."""
    environment: EnvironmentUsed
    """The model and its drivers."""
    at: Coordinates
    """The place."""
    height_km: NDArray[np.float64]
    """Heights above the ground."""
    ne_cm3: NDArray[np.float64]
    """The electron density at each height."""
    fof2_mhz: float
    """The critical frequency of the F2 layer."""
    fof2_lower_decile_mhz: float | None
    """The real foF2 is below this one time in ten. Fresh observations nearby bring it closer to `fof2_mhz`. Absent
    for an analytic medium."""
    fof2_upper_decile_mhz: float | None
    """The real foF2 is above this one time in ten."""
    hmf2_km: float
    """The height of the F2 peak."""
    foe_mhz: float
    """The critical frequency of the E layer."""
    absorption_30mhz_db: float | None
    """The absorption that a riometer would measure: one way and vertical at 30 MHz, the quiet level included.
    Absent for an analytic medium."""
    warnings: WarningTable
    """Caveats on this answer."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'at': Member('record', record='Coordinates'),
        'height_km': Member('array', np.float64),
        'ne_cm3': Member('array', np.float64, axes=('height_km',)),
        'fof2_mhz': Member('value', np.float64),
        'fof2_lower_decile_mhz': Member('value', np.float64),
        'fof2_upper_decile_mhz': Member('value', np.float64),
        'hmf2_km': Member('value', np.float64),
        'foe_mhz': Member('value', np.float64),
        'absorption_30mhz_db': Member('value', np.float64),
        'warnings': Member('table', record='Warning'),
    }


class SectionResponse(Answer):
    """Electron density in vertical planes through the transmitter."""
    environment: EnvironmentUsed
    """The ionosphere that was cut."""
    path: PathUsed
    """The reference great circle."""
    smoothed: bool
    """Whether the values come from the fit, and not from the model itself."""
    sections: SectionTable
    """One for each bearing offset."""
    warnings: WarningTable
    """Caveats on this answer."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'path': Member('record', record='PathUsed'),
        'smoothed': Member('value', np.bool_),
        'sections': Member('table', record='Section'),
        'warnings': Member('table', record='Warning'),
    }


class Section(Record):
    """Electron density in one vertical plane."""
    bearing_offset_deg: float
    """Clockwise from the path's bearing."""
    range_km: NDArray[np.float64]
    """Ground ranges from the transmitter."""
    height_km: NDArray[np.float64]
    """Heights above the ground."""
    log10_ne_cm3: NDArray[np.float64]
    """By range, then by height. Where there are no electrons at all it is −10."""
    _members = {
        'bearing_offset_deg': Member('value', np.float64),
        'range_km': Member('array', np.float64),
        'height_km': Member('array', np.float64),
        'log10_ne_cm3': Member('array', np.float64, axes=('range_km', 'height_km')),
    }


class SectionTable(Table[Section]):
    bearing_offset_deg: NDArray[np.float64]
    range_km: list[NDArray[np.float64]]
    height_km: list[NDArray[np.float64]]
    log10_ne_cm3: list[NDArray[np.float64]]
    _record = Section
    _members = Section._members


class LinkResponse(Answer):
    """The answer to a link request."""
    environment: EnvironmentUsed
    """The ionosphere that was traced through."""
    muf_mhz: float | None
    """The highest frequency at which rays, or a duct, reach the receiver on half of the days; null if there is
    none."""
    muf_lower_decile_mhz: float | None
    """The MUF reached on 90 % of days."""
    muf_upper_decile_mhz: float | None
    """The MUF reached on 10 % of days."""
    fot_mhz: float | None
    """The optimum working frequency: the lower decile of the MUF."""
    luf_mhz: float | None
    """The lowest frequency from 2 MHz up to the MUF that has the required reliability; null if none has."""
    best_frequency_mhz: float
    """The most reliable of `frequencies`. The SNR decides between equals. It may still be unusable."""
    frequencies: LinkFrequencyTable
    """In the order asked for."""
    path: PathUsed
    """The great circle."""
    system: SystemUsed
    """The power and the signal's needs."""
    warnings: WarningTable
    """Caveats."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'muf_mhz': Member('value', np.float64),
        'muf_lower_decile_mhz': Member('value', np.float64),
        'muf_upper_decile_mhz': Member('value', np.float64),
        'fot_mhz': Member('value', np.float64),
        'luf_mhz': Member('value', np.float64),
        'best_frequency_mhz': Member('value', np.float64),
        'frequencies': Member('table', record='LinkFrequency'),
        'path': Member('record', record='PathUsed'),
        'system': Member('record', record='SystemUsed'),
        'warnings': Member('table', record='Warning'),
    }


class LinkFrequency(Record):
    """How one frequency works. Levels are monthly medians."""
    frequency_mhz: float
    """The frequency."""
    path: str | None
    """The better way round. Present only with `"path": "both"`."""
    field_strength_dbuvm: float
    """In dB above 1 µV/m: the best estimate of a measured monthly median. It allows for the error of the MUF, so
    near the MUF it changes more gently than `snr_db`."""
    method: str
    """Whether that came from rays or from an estimate."""
    mechanism: str | None
    """What gives most of the reliability. Absent if nothing arrives on any day."""
    no_signal: bool | None
    """Present, and true, if nothing arrives on the median day. The levels then only stand for silence: they are
    about 300 dB under free space at 1 km."""
    reason: str | None
    """Why `paths` is empty, if it is. With `"paths": false`, why it would be."""
    nearest_landing_km: float | None
    """If `paths` is empty, how near the receiver any ray landed."""
    received_power_dbw: float
    """The median power out of the receiving antenna."""
    noise_db: float
    """The total noise figure Fa of Recommendation ITU-R P.372, in dB above kT₀b."""
    snr_db: float
    """The median signal-to-noise ratio in `bandwidth_hz`. One distribution gives this, its deciles, the reliability
    and the required power."""
    snr_lower_decile_db: float
    """The SNR that is reached for 90 % of the time."""
    snr_upper_decile_db: float
    """The SNR that is reached for 10 % of the time."""
    bandwidth_hz: float
    """The bandwidth of `snr_db`."""
    reliability: float
    """The share of the days and minutes on which the SNR is enough, from 0 to 1."""
    reliability_without_reports: float | None
    """Present if reception reports were used."""
    required_power_w: float | None
    """The power that would give `required_reliability`; null if a megawatt would not."""
    muf_probability: float
    """The share of days on which the MUF is above this frequency."""
    multipath_spread_ms: float | None
    """The spread in delay of the paths within 10 dB of the strongest; absent without paths."""
    doppler_spread_hz: float | None
    """The empirical Doppler spread of `mechanism`, as for a path of the usual hops. Absent without a `mechanism`,
    and in an analytic medium."""
    paths: LinkPathTable
    """The rays that reach the receiver, strongest first."""
    sporadic_e: SporadicPath | None
    """Absent where its probability is under 0.1 %, and in an analytic medium."""
    ground_wave: GroundWavePath | None
    """Present where it matters. It is part of the level and of the reliability."""
    _members = {
        'frequency_mhz': Member('value', np.float64),
        'path': Member('value', np.str_),
        'field_strength_dbuvm': Member('value', np.float64),
        'method': Member('value', np.str_),
        'mechanism': Member('value', np.str_),
        'no_signal': Member('value', np.bool_),
        'reason': Member('value', np.str_),
        'nearest_landing_km': Member('value', np.float64),
        'received_power_dbw': Member('value', np.float64),
        'noise_db': Member('value', np.float64),
        'snr_db': Member('value', np.float64),
        'snr_lower_decile_db': Member('value', np.float64),
        'snr_upper_decile_db': Member('value', np.float64),
        'bandwidth_hz': Member('value', np.float64),
        'reliability': Member('value', np.float64),
        'reliability_without_reports': Member('value', np.float64),
        'required_power_w': Member('value', np.float64),
        'muf_probability': Member('value', np.float64),
        'multipath_spread_ms': Member('value', np.float64),
        'doppler_spread_hz': Member('value', np.float64),
        'paths': Member('table', record='LinkPath'),
        'sporadic_e': Member('record', record='SporadicPath'),
        'ground_wave': Member('record', record='GroundWavePath'),
    }


class LinkFrequencyTable(Table[LinkFrequency]):
    frequency_mhz: NDArray[np.float64]
    path: NDArray[Any]
    field_strength_dbuvm: NDArray[np.float64]
    method: NDArray[np.str_]
    mechanism: NDArray[Any]
    no_signal: NDArray[Any]
    reason: NDArray[Any]
    nearest_landing_km: NDArray[np.float64]
    received_power_dbw: NDArray[np.float64]
    noise_db: NDArray[np.float64]
    snr_db: NDArray[np.float64]
    snr_lower_decile_db: NDArray[np.float64]
    snr_upper_decile_db: NDArray[np.float64]
    bandwidth_hz: NDArray[np.float64]
    reliability: NDArray[np.float64]
    reliability_without_reports: NDArray[np.float64]
    required_power_w: NDArray[np.float64]
    muf_probability: NDArray[np.float64]
    multipath_spread_ms: NDArray[np.float64]
    doppler_spread_hz: NDArray[np.float64]
    paths: LinkPathTable
    sporadic_e: SporadicPathTable
    ground_wave: GroundWavePathTable
    _record = LinkFrequency
    _members = LinkFrequency._members


class LinkPath(Record):
    """A ray that reaches the receiver."""
    name: str
    """The hops and their layers in order, such as `2F2` or `1E+1F2`. With a raised end it may be `direct`, or
    `reflected` from the ground alone."""
    mode: str
    """The magneto-ionic mode."""
    hops: int
    """The hops, the last of which ends at the receiver. Send it to `/v1/trace` as `max_hops`."""
    high_ray: bool
    """True for a high (Pedersen) ray, whose range grows with its elevation."""
    elevation_deg: float
    """The launch elevation."""
    azimuth_deg: float
    """The launch azimuth."""
    deviation_deg: float
    """The launch azimuth less the great circle's bearing; positive to the right."""
    arrival_elevation_deg: float
    """The elevation that the ray arrives from."""
    arrival_azimuth_deg: float
    """The azimuth that the ray arrives from, as seen at the receiver."""
    miss_km: float
    """How far from the receiver it lands."""
    apogee_km: float
    """Its greatest height."""
    group_path_km: float
    """The speed of light times the delay."""
    delay_ms: float
    """The time that a pulse takes."""
    doppler_hz: float | None
    """The frequency shift. Present only if it was computed: with `"doppler": true`, or in an analytic medium."""
    doppler_spread_hz: float | None
    """Two standard deviations of its fading's Gaussian spectrum. It is empirical: the typical figure of
    Recommendation ITU-R F.1487 for where it turns, the hour and Kp. Absent in an analytic medium."""
    absorption_db: float
    """The absorption along the ray, as `/v1/trace` gives it."""
    focusing_db: float
    """The gain of the ray tube over free space at the same group path, after capping."""
    ground_loss_db: float
    """The loss at the bounces between hops."""
    polarisation_loss_db: float
    """The loss from sharing the power with the other mode."""
    excess_loss_db: float
    """From the median ionosphere to the monthly median: the calibration on measurements, and the days near the MUF.
    It is the same for every path of a frequency, and is negative where the traced losses are so high that they
    overstate the median's."""
    tx_gain_dbi: float
    """The transmitting antenna's gain towards this ray."""
    rx_gain_dbi: float
    """The receiving antenna's gain towards this ray."""
    field_strength_dbuvm: float
    """This ray's field strength, in dB above 1 µV/m."""
    received_power_dbw: float
    """This ray's power out of the receiving antenna."""
    _members = {
        'name': Member('value', np.str_),
        'mode': Member('value', np.str_),
        'hops': Member('value', np.int64),
        'high_ray': Member('value', np.bool_),
        'elevation_deg': Member('value', np.float64),
        'azimuth_deg': Member('value', np.float64),
        'deviation_deg': Member('value', np.float64),
        'arrival_elevation_deg': Member('value', np.float64),
        'arrival_azimuth_deg': Member('value', np.float64),
        'miss_km': Member('value', np.float64),
        'apogee_km': Member('value', np.float64),
        'group_path_km': Member('value', np.float64),
        'delay_ms': Member('value', np.float64),
        'doppler_hz': Member('value', np.float64),
        'doppler_spread_hz': Member('value', np.float64),
        'absorption_db': Member('value', np.float64),
        'focusing_db': Member('value', np.float64),
        'ground_loss_db': Member('value', np.float64),
        'polarisation_loss_db': Member('value', np.float64),
        'excess_loss_db': Member('value', np.float64),
        'tx_gain_dbi': Member('value', np.float64),
        'rx_gain_dbi': Member('value', np.float64),
        'field_strength_dbuvm': Member('value', np.float64),
        'received_power_dbw': Member('value', np.float64),
    }


class LinkPathTable(Table[LinkPath]):
    name: NDArray[np.str_]
    mode: NDArray[np.str_]
    hops: NDArray[np.int64]
    high_ray: NDArray[np.bool_]
    elevation_deg: NDArray[np.float64]
    azimuth_deg: NDArray[np.float64]
    deviation_deg: NDArray[np.float64]
    arrival_elevation_deg: NDArray[np.float64]
    arrival_azimuth_deg: NDArray[np.float64]
    miss_km: NDArray[np.float64]
    apogee_km: NDArray[np.float64]
    group_path_km: NDArray[np.float64]
    delay_ms: NDArray[np.float64]
    doppler_hz: NDArray[np.float64]
    doppler_spread_hz: NDArray[np.float64]
    absorption_db: NDArray[np.float64]
    focusing_db: NDArray[np.float64]
    ground_loss_db: NDArray[np.float64]
    polarisation_loss_db: NDArray[np.float64]
    excess_loss_db: NDArray[np.float64]
    tx_gain_dbi: NDArray[np.float64]
    rx_gain_dbi: NDArray[np.float64]
    field_strength_dbuvm: NDArray[np.float64]
    received_power_dbw: NDArray[np.float64]
    _record = LinkPath
    _members = LinkPath._members


class SporadicPath(Record):
    """Reflection from sporadic E, as off a mirror at 120 km. It is not a traced ray."""
    name: str
    """Such as `2Es`."""
    hops: int
    """The reflections from the layer."""
    elevation_deg: float
    """The launch and arrival elevation."""
    group_path_km: float
    """The speed of light times the delay."""
    probability: float
    """The share of the time that the layer is dense enough at every reflection by the secant law. On other days it
    still reflects a part, which counts in the reliability."""
    field_strength_dbuvm: float
    """The field strength while it just is."""
    snr_db: float
    """The SNR then, in `bandwidth_hz`."""
    _members = {
        'name': Member('value', np.str_),
        'hops': Member('value', np.int64),
        'elevation_deg': Member('value', np.float64),
        'group_path_km': Member('value', np.float64),
        'probability': Member('value', np.float64),
        'field_strength_dbuvm': Member('value', np.float64),
        'snr_db': Member('value', np.float64),
    }


class SporadicPathTable(Table[SporadicPath]):
    name: NDArray[np.str_]
    hops: NDArray[np.int64]
    elevation_deg: NDArray[np.float64]
    group_path_km: NDArray[np.float64]
    probability: NDArray[np.float64]
    field_strength_dbuvm: NDArray[np.float64]
    snr_db: NDArray[np.float64]
    _record = SporadicPath
    _members = SporadicPath._members


class GroundWavePath(Record):
    """The wave along the ground, which does not depend on the ionosphere."""
    field_strength_dbuvm: float
    """Its own field strength, in dB above 1 µV/m."""
    snr_db: float
    """Its own SNR, in `bandwidth_hz`."""
    _members = {
        'field_strength_dbuvm': Member('value', np.float64),
        'snr_db': Member('value', np.float64),
    }


class GroundWavePathTable(Table[GroundWavePath]):
    field_strength_dbuvm: NDArray[np.float64]
    snr_db: NDArray[np.float64]
    _record = GroundWavePath
    _members = GroundWavePath._members


class SystemUsed(Record):
    """The transmitter's power and the signal's needs, as they were used."""
    power_w: float
    """The power into the transmitting antenna."""
    bandwidth_hz: float
    """The bandwidth that every `snr_db` is in."""
    required_snr_db: float
    """The SNR that the signal needs, in that bandwidth."""
    required_reliability: float
    """The reliability at which a frequency counts as usable."""
    _members = {
        'power_w': Member('value', np.float64),
        'bandwidth_hz': Member('value', np.float64),
        'required_snr_db': Member('value', np.float64),
        'required_reliability': Member('value', np.float64),
    }


class SystemUsedTable(Table[SystemUsed]):
    power_w: NDArray[np.float64]
    bandwidth_hz: NDArray[np.float64]
    required_snr_db: NDArray[np.float64]
    required_reliability: NDArray[np.float64]
    _record = SystemUsed
    _members = SystemUsed._members


class ForecastResponse(Answer):
    """The answer to a forecast request."""
    environment: EnvironmentUsed
    """That of the first hour."""
    path: PathUsed
    """The great circle."""
    system: SystemUsed
    """The power and the signal's needs."""
    hours: ForecastHourTable
    """An hour apart, from the request's `time`."""
    warnings: WarningTable
    """Caveats on any of the hours."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'path': Member('record', record='PathUsed'),
        'system': Member('record', record='SystemUsed'),
        'hours': Member('table', record='ForecastHour'),
        'warnings': Member('table', record='Warning'),
    }


class ForecastHour(Record):
    """One hour of a forecast."""
    environment: EnvironmentUsed
    """The ionosphere that was traced through."""
    muf_mhz: float | None
    """The highest frequency at which rays, or a duct, reach the receiver on half of the days; null if there is
    none."""
    muf_lower_decile_mhz: float | None
    """The MUF reached on 90 % of days."""
    muf_upper_decile_mhz: float | None
    """The MUF reached on 10 % of days."""
    fot_mhz: float | None
    """The optimum working frequency: the lower decile of the MUF."""
    luf_mhz: float | None
    """The lowest frequency from 2 MHz up to the MUF that has the required reliability; null if none has."""
    best_frequency_mhz: float
    """The most reliable of `frequencies`. The SNR decides between equals. It may still be unusable."""
    frequencies: LinkFrequencyTable
    """In the order asked for."""
    time: str
    """The instant, in UTC."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'muf_mhz': Member('value', np.float64),
        'muf_lower_decile_mhz': Member('value', np.float64),
        'muf_upper_decile_mhz': Member('value', np.float64),
        'fot_mhz': Member('value', np.float64),
        'luf_mhz': Member('value', np.float64),
        'best_frequency_mhz': Member('value', np.float64),
        'frequencies': Member('table', record='LinkFrequency'),
        'time': Member('value', np.str_),
    }


class ForecastHourTable(Table[ForecastHour]):
    environment: EnvironmentUsedTable
    muf_mhz: NDArray[np.float64]
    muf_lower_decile_mhz: NDArray[np.float64]
    muf_upper_decile_mhz: NDArray[np.float64]
    fot_mhz: NDArray[np.float64]
    luf_mhz: NDArray[np.float64]
    best_frequency_mhz: NDArray[np.float64]
    frequencies: LinkFrequencyTable
    time: NDArray[np.str_]
    _record = ForecastHour
    _members = ForecastHour._members


class NetworkResponse(Answer):
    """The answer to a network request."""
    environment: EnvironmentUsed
    """That of the first hour."""
    tx: Coordinates
    """The one station."""
    system: SystemUsed
    """The power, and the needs of the signal of every site that has none of its own."""
    sites: NetworkSiteTable
    """The most reliable first. The margin of SNR decides between equals."""
    warnings: WarningTable
    """Caveats, and the rows of a list that were left out."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'tx': Member('record', record='Coordinates'),
        'system': Member('record', record='SystemUsed'),
        'sites': Member('table', record='NetworkSite'),
        'warnings': Member('table', record='Warning'),
    }


class NetworkSite(Record):
    """One site of a network."""
    name: str
    """As it was given, or else the site's number in the request, counted from 1."""
    at: Coordinates
    """Its place."""
    distance_km: float
    """From `tx`."""
    bearing_deg: float
    """Clockwise from north at `tx`."""
    best_frequency_mhz: float
    """The best frequency of its best hour."""
    best_time: str
    """That hour, in UTC."""
    reliability: float
    """The reliability of that frequency then, from 0 to 1."""
    snr_db: float
    """Its SNR then, in the site's `bandwidth_hz`."""
    system: SystemUsed
    """The power, and the needs of the signal of this site's best channel."""
    other_signals: OtherSignalTable
    """The channels to which a site list gave another signal. Absent if there are none."""
    hours: ForecastHourTable
    """As in a forecast without paths."""
    _members = {
        'name': Member('value', np.str_),
        'at': Member('record', record='Coordinates'),
        'distance_km': Member('value', np.float64),
        'bearing_deg': Member('value', np.float64),
        'best_frequency_mhz': Member('value', np.float64),
        'best_time': Member('value', np.str_),
        'reliability': Member('value', np.float64),
        'snr_db': Member('value', np.float64),
        'system': Member('record', record='SystemUsed'),
        'other_signals': Member('table', record='OtherSignal'),
        'hours': Member('table', record='ForecastHour'),
    }


class NetworkSiteTable(Table[NetworkSite]):
    name: NDArray[np.str_]
    at: CoordinatesTable
    distance_km: NDArray[np.float64]
    bearing_deg: NDArray[np.float64]
    best_frequency_mhz: NDArray[np.float64]
    best_time: NDArray[np.str_]
    reliability: NDArray[np.float64]
    snr_db: NDArray[np.float64]
    system: SystemUsedTable
    other_signals: OtherSignalTable
    hours: ForecastHourTable
    _record = NetworkSite
    _members = NetworkSite._members


class OtherSignal(Record):
    """Some channels of a site, which share a signal."""
    frequency_mhz: NDArray[np.float64]
    """The channels."""
    system: SystemUsed
    """The power, and the needs of their signal."""
    _members = {
        'frequency_mhz': Member('array', np.float64),
        'system': Member('record', record='SystemUsed'),
    }


class OtherSignalTable(Table[OtherSignal]):
    frequency_mhz: list[NDArray[np.float64]]
    system: SystemUsedTable
    _record = OtherSignal
    _members = OtherSignal._members


class CoverageResponse(Answer):
    """The answer to a coverage request."""
    environment: EnvironmentUsed
    """The ionosphere that was traced through."""
    tx: Coordinates
    """The transmitter."""
    frequency_mhz: float
    """The frequency."""
    max_range_km: float
    """The radius of the area."""
    grid_deg: float
    """The size of a cell in latitude and in longitude: the nearest to that asked for whose cells tile the Earth."""
    system: SystemUsed
    """The power and the signal's needs."""
    cells: CoverageCellTable
    """Every cell whose centre is in range, south to north and then west to east."""
    warnings: WarningTable
    """Caveats."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'tx': Member('record', record='Coordinates'),
        'frequency_mhz': Member('value', np.float64),
        'max_range_km': Member('value', np.float64),
        'grid_deg': Member('value', np.float64),
        'system': Member('record', record='SystemUsed'),
        'cells': Member('table', record='CoverageCell'),
        'warnings': Member('table', record='Warning'),
    }


class CoverageCell(Record):
    """Reception at one point of a coverage map. Levels are monthly medians."""
    lat: float
    """The cell's centre, in degrees north: a multiple of `grid_deg`."""
    lon: float
    """In degrees east, from −180 up to 180: a multiple of `grid_deg`."""
    distance_km: float
    """From the transmitter."""
    field_strength_dbuvm: float
    """In dB above 1 µV/m."""
    method: str
    """Whether that came from rays or from an estimate."""
    mechanism: str | None
    """What gives most of the reliability. Absent if nothing arrives on any day."""
    snr_db: float
    """The median signal-to-noise ratio in the system's `bandwidth_hz`."""
    reliability: float
    """The share of the time that the SNR is enough, from 0 to 1."""
    muf_mhz: float | None
    """The median MUF of the path to the cell; null if there is none."""
    elevation_deg: float | None
    """The mean take-off angle of the rays that bring the signal; null if none does."""
    _members = {
        'lat': Member('value', np.float64),
        'lon': Member('value', np.float64),
        'distance_km': Member('value', np.float64),
        'field_strength_dbuvm': Member('value', np.float64),
        'method': Member('value', np.str_),
        'mechanism': Member('value', np.str_),
        'snr_db': Member('value', np.float64),
        'reliability': Member('value', np.float64),
        'muf_mhz': Member('value', np.float64),
        'elevation_deg': Member('value', np.float64),
    }


class CoverageCellTable(Table[CoverageCell]):
    lat: NDArray[np.float64]
    lon: NDArray[np.float64]
    distance_km: NDArray[np.float64]
    field_strength_dbuvm: NDArray[np.float64]
    method: NDArray[np.str_]
    mechanism: NDArray[Any]
    snr_db: NDArray[np.float64]
    reliability: NDArray[np.float64]
    muf_mhz: NDArray[np.float64]
    elevation_deg: NDArray[np.float64]
    _record = CoverageCell
    _members = CoverageCell._members


class StationResponse(Answer):
    """How a station does against the prediction."""
    environment: EnvironmentUsed
    """The model, its drivers at the station's newest report, and what became of the reports."""
    id: str | None
    """The station. Absent if the log does not name it."""
    summary: str
    """Whether its antenna is working, in one sentence."""
    verdict: str
    """The same in one word."""
    usual_offset_db: float
    """The offset of the usual real station, against which the verdicts are reached."""
    offsets: StationOffsetTable
    """For sending and then for receiving: the whole, each band, each direction, and each band in each direction."""
    warnings: WarningTable
    """Caveats on this answer."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'id': Member('value', np.str_),
        'summary': Member('value', np.str_),
        'verdict': Member('value', np.str_),
        'usual_offset_db': Member('value', np.float64),
        'offsets': Member('table', record='StationOffset'),
        'warnings': Member('table', record='Warning'),
    }


class StationOffset(Record):
    """The reported SNRs against those predicted, for some of a station's reports."""
    role: str
    """Whether the station sends or receives in them."""
    frequency_mhz: float | None
    """The band, as the mean frequency of its reports. Absent for all bands."""
    direction: str | None
    """Where the other stations lie: `north`, `north-east` and so on. Absent for all directions."""
    spots: int
    """The times that the station heard, or was heard."""
    stations: int
    """How many other stations that was with."""
    days: int
    """On how many days."""
    offset_db: float
    """Negative if the station is weaker, or deafer, than predicted."""
    offset_lower_db: float
    """The lower end of the 90 % interval, which allows for the prediction's own error."""
    offset_upper_db: float
    """Its upper end."""
    verdict: str
    """What the interval bears out."""
    _members = {
        'role': Member('value', np.str_),
        'frequency_mhz': Member('value', np.float64),
        'direction': Member('value', np.str_),
        'spots': Member('value', np.int64),
        'stations': Member('value', np.int64),
        'days': Member('value', np.int64),
        'offset_db': Member('value', np.float64),
        'offset_lower_db': Member('value', np.float64),
        'offset_upper_db': Member('value', np.float64),
        'verdict': Member('value', np.str_),
    }


class StationOffsetTable(Table[StationOffset]):
    role: NDArray[np.str_]
    frequency_mhz: NDArray[np.float64]
    direction: NDArray[Any]
    spots: NDArray[np.int64]
    stations: NDArray[np.int64]
    days: NDArray[np.int64]
    offset_db: NDArray[np.float64]
    offset_lower_db: NDArray[np.float64]
    offset_upper_db: NDArray[np.float64]
    verdict: NDArray[np.str_]
    _record = StationOffset
    _members = StationOffset._members


class BackscatterResponse(Answer):
    """The echoes from land and sea, by time, frequency and group range."""
    environment: EnvironmentUsed
    """The ionosphere at the first time."""
    tx: Coordinates
    """The radar."""
    azimuth_deg: float
    """The direction in which it looks."""
    beamwidth_deg: float
    """The width of the sector whose echoes are counted."""
    power_w: float
    """The power into the transmitting antenna."""
    times: NDArray[np.str_]
    """The instants of the soundings."""
    frequency_mhz: NDArray[np.float64]
    """In the order asked for."""
    group_range_km: NDArray[np.float64]
    """The middle of each range gate, one way: the speed of light times half of the echo's delay."""
    power_dbw: NDArray[np.float64]
    """The mean power in each gate, out of the receiving antenna, as `[time][frequency][range]`. Null where there is
    no echo above −300 dBW."""
    leading_edge_km: NDArray[np.float64]
    """The least group range of a ray that lands, however weak, as `[time][frequency]`. Null if none lands within
    the gates."""
    warnings: WarningTable
    """Caveats on this answer."""
    _members = {
        'environment': Member('record', record='EnvironmentUsed'),
        'tx': Member('record', record='Coordinates'),
        'azimuth_deg': Member('value', np.float64),
        'beamwidth_deg': Member('value', np.float64),
        'power_w': Member('value', np.float64),
        'times': Member('array', np.str_),
        'frequency_mhz': Member('array', np.float64),
        'group_range_km': Member('array', np.float64),
        'power_dbw': Member('array', np.float64, axes=('times', 'frequency_mhz', 'group_range_km')),
        'leading_edge_km': Member('array', np.float64, axes=('times', 'frequency_mhz')),
        'warnings': Member('table', record='Warning'),
    }


class SkyResponse(Answer):
    """The great circle, the Sun and the auroral ovals."""
    path: PathUsed
    """The ends as coordinates, with the distance and the bearing."""
    time: str
    """The instant, in UTC."""
    kp: float
    """The planetary K index that sized the ovals."""
    subsolar: Coordinates
    """Where the Sun is overhead. It is night more than 90° from here."""
    auroral_ovals: AuroralOvalTable
    """The global model's northern oval, then its southern one."""
    conditions: Conditions | None
    """Absent unless the server has space weather or ionosondes."""
    warnings: WarningTable
    """Caveats on this answer."""
    _members = {
        'path': Member('record', record='PathUsed'),
        'time': Member('value', np.str_),
        'kp': Member('value', np.float64),
        'subsolar': Member('record', record='Coordinates'),
        'auroral_ovals': Member('table', record='AuroralOval'),
        'conditions': Member('record', record='Conditions'),
        'warnings': Member('table', record='Warning'),
    }


class AuroralOval(Record):
    """The edges of an auroral oval, as rings whose last point joins up with the first."""
    poleward: CoordinatesTable
    """The edge nearer the magnetic pole."""
    equatorward: CoordinatesTable
    """The other edge."""
    _members = {
        'poleward': Member('table', record='Coordinates'),
        'equatorward': Member('table', record='Coordinates'),
    }


class AuroralOvalTable(Table[AuroralOval]):
    poleward: CoordinatesTable
    equatorward: CoordinatesTable
    _record = AuroralOval
    _members = AuroralOval._members


class Conditions(Record):
    """The published space weather at `time`, whatever the request gives. A member is absent if no source has it for
    then."""
    f107: PublishedValue | None
    """The smoothed 10.7 cm solar flux."""
    kp: PublishedValue | None
    """The planetary K index."""
    by: PublishedValue | None
    """The sign of By, the east-west part of the solar wind's magnetic field: 1 or −1."""
    xray_w_m2: PublishedValue | None
    """The Sun's flux from 0.1 to 0.8 nm."""
    protons_pfu: PublishedValue | None
    """The flux of protons above 10 MeV."""
    ionosondes: LatestSoundingTable
    """The latest sounding of each station in the week up to `time`, newest first. They have not been screened for
    wild values."""
    _members = {
        'f107': Member('record', record='PublishedValue'),
        'kp': Member('record', record='PublishedValue'),
        'by': Member('record', record='PublishedValue'),
        'xray_w_m2': Member('record', record='PublishedValue'),
        'protons_pfu': Member('record', record='PublishedValue'),
        'ionosondes': Member('table', record='LatestSounding'),
    }


class ConditionsTable(Table[Conditions]):
    f107: PublishedValueTable
    kp: PublishedValueTable
    by: PublishedValueTable
    xray_w_m2: PublishedValueTable
    protons_pfu: PublishedValueTable
    ionosondes: LatestSoundingTable
    _record = Conditions
    _members = Conditions._members


class PublishedValue(Record):
    """A value that a request would get by leaving it out."""
    value: float
    """In the unit of the request's field."""
    origin: IndexOrigin
    """Its source and its age."""
    _members = {
        'value': Member('value', np.float64),
        'origin': Member('record', record='IndexOrigin'),
    }


class PublishedValueTable(Table[PublishedValue]):
    value: NDArray[np.float64]
    origin: IndexOriginTable
    _record = PublishedValue
    _members = PublishedValue._members


class LatestSounding(Record):
    """What an ionosonde last measured."""
    at: Coordinates
    """The station."""
    age_min: int
    """Minutes from the sounding to `time`."""
    fof2_mhz: float | None
    """The critical frequency of the F2 layer."""
    hmf2_km: float | None
    """The height of its peak."""
    muf3000_mhz: float | None
    """The MUF of a 3000 km hop."""
    _members = {
        'at': Member('record', record='Coordinates'),
        'age_min': Member('value', np.int64),
        'fof2_mhz': Member('value', np.float64),
        'hmf2_km': Member('value', np.float64),
        'muf3000_mhz': Member('value', np.float64),
    }


class LatestSoundingTable(Table[LatestSounding]):
    at: CoordinatesTable
    age_min: NDArray[np.int64]
    fof2_mhz: NDArray[np.float64]
    hmf2_km: NDArray[np.float64]
    muf3000_mhz: NDArray[np.float64]
    _record = LatestSounding
    _members = LatestSounding._members


class AntennaResponse(Answer):
    """The pattern of an antenna when it transmits."""
    frequency_mhz: float
    """The frequency."""
    serves: ServedBand | None
    """The frequencies that a table serves. Absent if the antenna serves them all."""
    peak: AntennaPeak
    """The direction of the greatest gain; the first, if several are equal."""
    azimuth_deg: NDArray[np.float64]
    """Clockwise from the other end of the circuit, or from north if the antenna has a `bearing_deg`."""
    elevation_deg: NDArray[np.float64]
    """From the horizon to the zenith."""
    gain_dbi: NDArray[np.float64]
    """Indexed `[azimuth][elevation]`, with the effect of the ground."""
    warnings: WarningTable
    """Caveats."""
    _members = {
        'frequency_mhz': Member('value', np.float64),
        'serves': Member('record', record='ServedBand'),
        'peak': Member('record', record='AntennaPeak'),
        'azimuth_deg': Member('array', np.float64),
        'elevation_deg': Member('array', np.float64),
        'gain_dbi': Member('array', np.float64, axes=('azimuth_deg', 'elevation_deg')),
        'warnings': Member('table', record='Warning'),
    }


class ServedBand(Record):
    """The frequencies at which an antenna may be used."""
    from_mhz: float
    """The lowest."""
    to_mhz: float
    """The highest."""
    _members = {
        'from_mhz': Member('value', np.float64),
        'to_mhz': Member('value', np.float64),
    }


class ServedBandTable(Table[ServedBand]):
    from_mhz: NDArray[np.float64]
    to_mhz: NDArray[np.float64]
    _record = ServedBand
    _members = ServedBand._members


class AntennaPeak(Record):
    """The direction of an antenna's greatest gain."""
    azimuth_deg: float
    """One of the answer's azimuths."""
    elevation_deg: float
    """One of its elevations."""
    gain_dbi: float
    """The gain there."""
    _members = {
        'azimuth_deg': Member('value', np.float64),
        'elevation_deg': Member('value', np.float64),
        'gain_dbi': Member('value', np.float64),
    }


class AntennaPeakTable(Table[AntennaPeak]):
    azimuth_deg: NDArray[np.float64]
    elevation_deg: NDArray[np.float64]
    gain_dbi: NDArray[np.float64]
    _record = AntennaPeak
    _members = AntennaPeak._members


class DeckResponse(Answer):
    """The results of a card deck."""
    runs: DeckRunTable
    """In the order of the deck."""
    warnings: WarningTable
    """The models that were assumed, the cards that had no effect, and other caveats."""
    _members = {
        'runs': Member('table', record='DeckRun'),
        'warnings': Member('table', record='Warning'),
    }


class DeckRun(Record):
    """One run: a title card and the cards under it."""
    id: str
    """Columns 1-3 of the title card."""
    title: str
    """The rest of the title card."""
    line: int
    """The line of the title card."""
    models: DeckModels
    """The models that were used."""
    w: Any
    """The W values that are not zero, by index, in km and radians."""
    environment: EnvironmentUsed | None
    """The fit that AKPMODEL made or reused."""
    rays: DeckRayTable
    """In the order frequency, azimuth, elevation."""
    _members = {
        'id': Member('value', np.str_),
        'title': Member('value', np.str_),
        'line': Member('value', np.int64),
        'models': Member('record', record='DeckModels'),
        'w': Member('value', np.object_),
        'environment': Member('record', record='EnvironmentUsed'),
        'rays': Member('table', record='DeckRay'),
    }


class DeckRunTable(Table[DeckRun]):
    id: NDArray[np.str_]
    title: NDArray[np.str_]
    line: NDArray[np.int64]
    models: DeckModelsTable
    w: NDArray[np.object_]
    environment: EnvironmentUsedTable
    rays: DeckRayTable
    _record = DeckRun
    _members = DeckRun._members


class DeckModels(Record):
    """The models of a run, named as the options name them."""
    density: str
    """The electron density."""
    perturbation: str
    """`NONE` unless W150 turns it on."""
    field: str
    """The magnetic field."""
    collisions: str
    """The collision frequency."""
    index: str
    """The refractive index."""
    _members = {
        'density': Member('value', np.str_),
        'perturbation': Member('value', np.str_),
        'field': Member('value', np.str_),
        'collisions': Member('value', np.str_),
        'index': Member('value', np.str_),
    }


class DeckModelsTable(Table[DeckModels]):
    density: NDArray[np.str_]
    perturbation: NDArray[np.str_]
    field: NDArray[np.str_]
    collisions: NDArray[np.str_]
    index: NDArray[np.str_]  # type: ignore[assignment]
    _record = DeckModels
    _members = DeckModels._members


class DeckRay(Record):
    """One ray of a run. The angles are those of the wave normal."""
    frequency_mhz: float
    """The frequency."""
    mode: str
    """`none` if the run has no magnetic field."""
    azimuth_deg: float
    """The launch azimuth, clockwise from north."""
    elevation_deg: float
    """The launch elevation."""
    outcome: str
    """Why the ray ended."""
    events: DeckEventTable
    """The lines of the ray's listing."""
    _members = {
        'frequency_mhz': Member('value', np.float64),
        'mode': Member('value', np.str_),
        'azimuth_deg': Member('value', np.float64),
        'elevation_deg': Member('value', np.float64),
        'outcome': Member('value', np.str_),
        'events': Member('table', record='DeckEvent'),
    }


class DeckRayTable(Table[DeckRay]):
    frequency_mhz: NDArray[np.float64]
    mode: NDArray[np.str_]
    azimuth_deg: NDArray[np.float64]
    elevation_deg: NDArray[np.float64]
    outcome: NDArray[np.str_]
    events: DeckEventTable
    _record = DeckRay
    _members = DeckRay._members


class DeckEvent(Record):
    """A point on a ray. Paths, absorption and Doppler shift run from the transmitter."""
    label: str
    """The kind of event."""
    rayset: str | None
    """T, R, M, G, P or S, for an event that has a rayset record."""
    hop: int
    """A hop ends where the ray meets the receiver's height, or turns short of it."""
    height_km: float
    """Above the ground."""
    extreme_height_km: float | None
    """At `GRND REF`, the greatest height since the last one. At `RCVR`, the height farthest from the receiver's
    since the last one."""
    ground_range_km: float
    """The great-circle distance from the transmitter."""
    lat: float
    """Degrees north."""
    lon: float
    """Degrees east."""
    azimuth_deviation_tx_deg: float | None
    """The launch azimuth less the bearing of the point; null above the transmitter."""
    azimuth_deviation_local_deg: float | None
    """The wave normal's azimuth less that of the great circle from the transmitter."""
    elevation_from_tx_deg: float | None
    """The elevation of the point as seen from the transmitter."""
    wave_normal_elevation_deg: float
    """Negative on the way down."""
    polarisation: NDArray[np.float64] | None
    """The real and imaginary parts of −iG/Y_L; null where it is infinite."""
    straight_line_km: float
    """The length of the straight line from the transmitter."""
    group_path_km: float
    """The speed of light times the delay."""
    phase_path_km: float
    """The phase, as a distance in free space."""
    path_length_km: float
    """The geometric length."""
    absorption_db: float
    """The loss to collisions."""
    doppler_hz: float
    """The shift that a changing density makes."""
    error: float | None
    """κ²/Re n² − 1, which is zero on an exact ray; null where n vanishes."""
    _members = {
        'label': Member('value', np.str_),
        'rayset': Member('value', np.str_),
        'hop': Member('value', np.int64),
        'height_km': Member('value', np.float64),
        'extreme_height_km': Member('value', np.float64),
        'ground_range_km': Member('value', np.float64),
        'lat': Member('value', np.float64),
        'lon': Member('value', np.float64),
        'azimuth_deviation_tx_deg': Member('value', np.float64),
        'azimuth_deviation_local_deg': Member('value', np.float64),
        'elevation_from_tx_deg': Member('value', np.float64),
        'wave_normal_elevation_deg': Member('value', np.float64),
        'polarisation': Member('array', np.float64),
        'straight_line_km': Member('value', np.float64),
        'group_path_km': Member('value', np.float64),
        'phase_path_km': Member('value', np.float64),
        'path_length_km': Member('value', np.float64),
        'absorption_db': Member('value', np.float64),
        'doppler_hz': Member('value', np.float64),
        'error': Member('value', np.float64),
    }


class DeckEventTable(Table[DeckEvent]):
    label: NDArray[np.str_]
    rayset: NDArray[Any]
    hop: NDArray[np.int64]
    height_km: NDArray[np.float64]
    extreme_height_km: NDArray[np.float64]
    ground_range_km: NDArray[np.float64]
    lat: NDArray[np.float64]
    lon: NDArray[np.float64]
    azimuth_deviation_tx_deg: NDArray[np.float64]
    azimuth_deviation_local_deg: NDArray[np.float64]
    elevation_from_tx_deg: NDArray[np.float64]
    wave_normal_elevation_deg: NDArray[np.float64]
    polarisation: list[NDArray[np.float64]]
    straight_line_km: NDArray[np.float64]
    group_path_km: NDArray[np.float64]
    phase_path_km: NDArray[np.float64]
    path_length_km: NDArray[np.float64]
    absorption_db: NDArray[np.float64]
    doppler_hz: NDArray[np.float64]
    error: NDArray[np.float64]
    _record = DeckEvent
    _members = DeckEvent._members
