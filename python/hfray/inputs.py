"""The fields of each job's request.

Generated from openapi.yaml by `make openapi`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Required, TypeAlias, TypedDict

from ._request import Array, Instant, Number, Text


Place: TypeAlias = 'PlaceFields | Text'


class PlaceFields(TypedDict, total=False):
    lat: Required[Number | Text]
    """Degrees north, or a text such as `51°30'N`."""
    lon: Required[Number | Text]
    """Degrees east, or a text such as `0.1W`; −75 and 285 are the same."""
    height_km: Number
    """Above the ground. The default is `0`."""


WayChoice: TypeAlias = 'Literal["short", "long", "both"]'


EarthShape: TypeAlias = 'Literal["sphere", "wgs84"]'


Time: TypeAlias = 'Instant'


Kp: TypeAlias = 'Number | Text'


ApIndex: TypeAlias = 'Number | Sequence[Number] | Array'


BySign: TypeAlias = 'Literal["+", "-", "positive", "negative"] | Number'


class Observation(TypedDict, total=False):
    """One sounding. It needs at least one of `fof2_mhz`, `hmf2_km`, `muf3000_mhz` and `foes_mhz`."""
    at: Required[Place]
    """Where the ionosonde is."""
    time: Required[Time]
    """When it sounded."""
    fof2_mhz: Number | None
    """The critical frequency of the F2 layer."""
    hmf2_km: Number | None
    """The true height of the F2 peak."""
    muf3000_mhz: Number | None
    """The MUF of a 3000 km hop: foF2 times M(3000)F2."""
    foes_mhz: Number | None
    """The critical frequency of sporadic E. It tells of the layer within a few hundred kilometres and an hour or
    two, and acts on the planner alone."""
    confidence: Number | None
    """The scaler's score from 0 to 100, as GIRO gives it; up to 1 it is read as a share of 100. A lower score
    counts for less, and 0 for nothing. The default and GIRO's 999 (scaled by hand) count as 100, and −1 (not known)
    as 62."""


XrayFlux: TypeAlias = 'Number | Text'


Ionosphere: TypeAlias = 'IonosphereAuto | IonosphereGlobal | IonosphereHlism | IonosphereBlended | IonosphereGrid | IonosphereAnalytic'


class Wave(TypedDict, total=False):
    """A travelling disturbance. It multiplies the density at every height by 1 + amplitude × cos(phase), and moves
    with `time`."""
    amplitude: Required[Number]
    """As a share of the density: 0.05 is 5 %."""
    wavelength_km: Required[Number]
    """From crest to crest, over the ground."""
    period_min: Required[Number]
    """The time between crests at one place."""
    bearing_deg: Required[Number]
    """The direction in which it travels, clockwise from north at `origin`."""
    origin: Place | None
    """The place where it has that bearing: by default `tx`, or a profile's `at`. Give one to have the very same
    wave in requests from different places."""


class IonosphereAuto(TypedDict, total=False):
    disturbances: bool | None
    """False leaves the storm, trough and auroral terms out of the global model. The default is `true`."""
    model: Literal["auto"]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


class IonosphereGlobal(TypedDict, total=False):
    disturbances: bool | None
    """False leaves the storm, trough and auroral terms out of the global model. The default is `true`."""
    model: Required[Literal["global"]]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


Bottomside: TypeAlias = 'Literal["global", "1991", "native"]'


class IonosphereHlism(TypedDict, total=False):
    bottomside: Bottomside | None
    model: Required[Literal["hlism"]]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


class IonosphereBlended(TypedDict, total=False):
    model: Required[Literal["blended"]]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


Densities: TypeAlias = 'Sequence[Number] | Array | Sequence[Sequence[Sequence[Number] | Array] | Array] | Array'


VariableNames: TypeAlias = 'Text | Sequence[Text] | Array'


class GridAxes(TypedDict, total=False):
    """The names of the NetCDF variables that hold the coordinates. Any that is left out is looked for."""
    lat: Text | None
    """Geographic latitude, in degrees unless its `units` are radians."""
    lon: Text | None
    """Geographic east longitude, in degrees unless its `units` are radians."""
    height: Text | None
    """Height above the ground, for each level or each density; in km unless its `units` are m or cm."""
    time: Text | None
    """Time, with `units` such as `hours since 2024-03-20 00:00`."""


class IonosphereGrid(TypedDict, total=False):
    """The caller's own electron densities: arrays with `ne_cm3` or `ne_m3`, or a file in `netcdf`."""
    height_km: Sequence[Number] | Array | None
    """Heights above the ground, ascending or descending, evenly spaced or not."""
    lat: Sequence[Number] | Array | None
    """Latitudes in degrees. Leave out `lat` and `lon` for one profile that holds everywhere."""
    lon: Sequence[Number] | Array | None
    """East longitudes in degrees. They may cross 180° or go all the way round."""
    ne_cm3: Densities | None
    """Electrons per cm³."""
    ne_m3: Densities | None
    """Electrons per m³."""
    netcdf: Text | None
    """The bytes of a NetCDF file (classic or NetCDF-4) in base64. Never a path or a URL."""
    variable: VariableNames | None
    """The NetCDF variable that holds the densities, or several to add up, such as a model's ions."""
    units: Text | None
    """`m-3` or `cm-3`: the units of those variables, in place of their `units` attributes."""
    axes: GridAxes | None
    """The NetCDF variables that hold the coordinates, where they are not recognised."""
    time_index: int | None
    """Use only this one of the file's times, counted from 0, whatever the request's `time` is. Without it, the
    densities are interpolated to the request's `time`."""
    model: Required[Literal["grid"]]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


DensityModel: TypeAlias = 'DensityModelQparab | DensityModelChapx | DensityModelDchapt | DensityModelVchapx | DensityModelLinear | DensityModelBulge | DensityModelExpx | DensityModelTablex'


class DensityModelQparab(TypedDict, total=False):
    """A quasi-parabolic layer of half-thickness `ym_km`, or a plain parabola if `parabolic`."""
    fc_mhz: Required[Number]
    hm_km: Required[Number]
    ym_km: Required[Number]
    parabolic: bool
    model: Required[Literal["QPARAB"]]


class DensityModelChapx(TypedDict, total=False):
    """A Chapman layer, with a tilt, a gradient and a ripple in latitude."""
    fc_mhz: Required[Number]
    hm_km: Required[Number]
    scale_km: Required[Number]
    alpha: Required[Number]
    ripple: Number
    ripple_period_deg: Number
    gradient_per_rad: Number
    tilt_deg: Number
    model: Required[Literal["CHAPX"]]


class DensityModelDchapt(TypedDict, total=False):
    """Two Chapman layers with α = ½."""
    fc_mhz: Required[Number]
    hm_km: Required[Number]
    scale_km: Required[Number]
    fc2_mhz: Number
    hm2_km: Number
    scale2_km: Number
    ripple: Number
    ripple_period_deg: Number
    gradient_per_rad: Number
    tilt_deg: Number
    model: Required[Literal["DCHAPT"]]


class DensityModelVchapx(TypedDict, total=False):
    """A Chapman layer whose scale height is the height over `chi`."""
    fc_mhz: Required[Number]
    hm_km: Required[Number]
    chi: Required[Number]
    model: Required[Literal["VCHAPX"]]


class DensityModelLinear(TypedDict, total=False):
    """A density that grows steadily from zero at `hmin_km`."""
    slope_cm3_per_km: Required[Number]
    hmin_km: Number
    model: Required[Literal["LINEAR"]]


class DensityModelBulge(TypedDict, total=False):
    """An equatorial F layer, raised over the equator and densest 16° either side of it."""
    model: Required[Literal["BULGE"]]


class DensityModelExpx(TypedDict, total=False):
    """N₀ exp(a (height − h₀))."""
    n0_cm3: Required[Number]
    h0_km: Number
    a_per_km: Required[Number]
    model: Required[Literal["EXPX"]]


class DensityModelTablex(TypedDict, total=False):
    """A smooth curve through a table of ascending heights."""
    height_km: Required[Sequence[Number] | Array]
    ne_cm3: Required[Sequence[Number] | Array]
    model: Required[Literal["TABLEX"]]


PerturbationModel: TypeAlias = 'PerturbationModelWave | PerturbationModelWave2 | PerturbationModelTrough | PerturbationModelTorus | PerturbationModelDtorus | PerturbationModelShock | PerturbationModelDoppler'


class PerturbationModelWave(TypedDict, total=False):
    """A gravity wave that travels towards the south. Its speed gives the Doppler shift."""
    h0_km: Number
    scale_km: Required[Number]
    delta: Number
    speed_km_s: Number
    lambda_x_km: Required[Number]
    lambda_z_km: Required[Number]
    phase_cycles: Number
    model: Required[Literal["WAVE"]]


class PerturbationModelWave2(TypedDict, total=False):
    """A packet of that wave, centred on longitude 0 and, at phase 0, on `colatitude_deg`."""
    h0_km: Number
    scale_km: Required[Number]
    delta: Number
    speed_km_s: Number
    lambda_x_km: Required[Number]
    lambda_z_km: Required[Number]
    phase_cycles: Number
    colatitude_deg: Required[Number]
    lat_width_deg: Required[Number]
    lon_width_deg: Required[Number]
    group_speed_km_s: Number
    model: Required[Literal["WAVE2"]]


class PerturbationModelTrough(TypedDict, total=False):
    """A ridge, or with negative `delta` a trough, along a parallel. Its southern side is `south_factor` times as
    wide as its northern."""
    delta: Required[Number]
    width_deg: Required[Number]
    lat_deg: Number
    south_factor: Required[Number]
    model: Required[Literal["TROUGH"]]


class PerturbationModelTorus(TypedDict, total=False):
    """A ring over the equator, whose section is an ellipse of semi-axes `a_km` and `b_km`."""
    delta: Required[Number]
    a_km: Required[Number]
    b_km: Required[Number]
    tilt_deg: Number
    h0_km: Required[Number]
    model: Required[Literal["TORUS"]]


class PerturbationModelDtorus(TypedDict, total=False):
    """Two rings with one tilt, the second lying on the long axis of the first."""
    delta: Required[Number]
    a_km: Required[Number]
    b_km: Required[Number]
    tilt_deg: Required[Number]
    h0_km: Required[Number]
    delta2: Required[Number]
    a2_km: Required[Number]
    b2_km: Required[Number]
    h2_km: Required[Number]
    model: Required[Literal["DTORUS"]]


class PerturbationModelShock(TypedDict, total=False):
    """A conical shell round a vertical axis, whose radius grows by `slope` km for each km of height."""
    delta: Required[Number]
    width_km: Required[Number]
    lat_deg: Number
    lon_deg: Number
    slope: Required[Number]
    h0_km: Number
    model: Required[Literal["SHOCK"]]


class PerturbationModelDoppler(TypedDict, total=False):
    """Leaves the density alone, and gives its rate of change at ascending heights."""
    height_km: Required[Sequence[Number] | Array]
    rate_cm3_per_s: Required[Sequence[Number] | Array]
    model: Required[Literal["DOPPLER"]]


FieldModel: TypeAlias = 'FieldModelDipoly | FieldModelConsty | FieldModelCubey'


class FieldModelDipoly(TypedDict, total=False):
    """A centred dipole, with the gyrofrequency `fh0_mhz` on the ground at its equator."""
    fh0_mhz: Required[Number]
    model: Required[Literal["DIPOLY"]]


class FieldModelConsty(TypedDict, total=False):
    """The same gyrofrequency and dip everywhere. The field lies in the meridian of the pole."""
    fh0_mhz: Required[Number]
    dip_deg: Number
    model: Required[Literal["CONSTY"]]


class FieldModelCubey(TypedDict, total=False):
    """The same dip everywhere, and a gyrofrequency that falls as the cube of the radius."""
    fh0_mhz: Required[Number]
    dip_deg: Number
    model: Required[Literal["CUBEY"]]


CollisionModel: TypeAlias = 'CollisionModelExpz2 | CollisionModelExpz | CollisionModelConstz | CollisionModelTablez'


class CollisionModelExpz2(TypedDict, total=False):
    """The sum of two terms ν exp(−a (height − h))."""
    nu1_per_s: Required[Number]
    h1_km: Number
    a1_per_km: Number
    nu2_per_s: Number
    h2_km: Number
    a2_per_km: Number
    model: Required[Literal["EXPZ2"]]


class CollisionModelExpz(TypedDict, total=False):
    """One such term."""
    nu_per_s: Required[Number]
    h0_km: Number
    a_per_km: Number
    model: Required[Literal["EXPZ"]]


class CollisionModelConstz(TypedDict, total=False):
    """Constant above `hmin_km`, and zero below."""
    nu_per_s: Required[Number]
    hmin_km: Number
    model: Required[Literal["CONSTZ"]]


class CollisionModelTablez(TypedDict, total=False):
    """A smooth curve through a table of ascending heights."""
    height_km: Required[Sequence[Number] | Array]
    nu_per_s: Required[Sequence[Number] | Array]
    model: Required[Literal["TABLEZ"]]


RefractiveIndex: TypeAlias = 'Literal["appleton_hartree", "sen_wyller"]'


class IonosphereAnalytic(TypedDict, total=False):
    """A medium built from a density model and, if wanted, a perturbation, a field and collisions."""
    earth_radius_km: Number
    """The radius of the Earth; 6371 by default."""
    pole_lat_deg: Number
    """The pole of the dipole, from which the models measure latitude; 90 by default."""
    pole_lon_deg: Number
    density: Required[DensityModel]
    perturbation: PerturbationModel | None
    field: FieldModel | None
    collisions: CollisionModel | None
    index: RefractiveIndex
    model: Required[Literal["analytic"]]
    waves: Sequence[Wave] | Array
    """Travelling disturbances on top of the model."""


class Smoothing(TypedDict, total=False):
    """How the ionosphere is smoothed. The defaults need no tuning."""
    method: SmoothingMethod | None
    """`akp` by default; `spline` for forecasts and coverage."""
    spacing_km: Number | None
    """The distance between profiles: 250 by default, 500 for `akp1991`. Left out, `akp` and `spline` narrow it
    where the path crosses a narrow feature, such as the auroral oval."""
    height_nodes: int | None
    """The number of heights, crowded into the D and E regions: 60 by default, and more if the profiles need them.
    Not for `akp1991`."""
    min_height_km: Number | None
    """W118, the lowest height taken from the model: 50 by default, 160 for `akp1991`."""
    max_height_km: Number | None
    """W119, the greatest height; above it is free space. 1000 by default, or 2000 if an end of the path is higher
    than that; 600 for `akp1991`."""
    horizontal_control_factor: Number | None
    """W120, the horizontal control distance over the spacing: 1.2 by default, 0.8 for `akp1991`."""
    vertical_control_factor: Number | None
    """W121, the vertical control distance over the spacing: 1.2 by default, 0.8 for `akp1991`."""
    initial_scale_factor: Number | None
    """W122, the scale of the starting coefficients: 0.6 by default. Only for `akp1991`."""
    influence_range_factor: Number | None
    """W123, the reach of a node in control distances: 4 by default, 6 for `akp1991`."""
    adjustment_factor: Number | None
    """W124, the share of each correction that is applied: 1 by default, 0.0625 for `akp1991`."""
    max_error: Number | None
    """W125, the residual at which iteration stops: 10⁻⁸ in log10 Ne by default; for `akp1991`, 0.1 of the range of
    the data."""
    max_iterations: int | None
    """W126, the most iterations: 51 by default."""


SmoothingMethod: TypeAlias = 'Literal["akp", "akp1991", "spline"]'


class _Shared1(TypedDict, total=False):
    tx: Place | None
    """The transmitter."""
    rx: Place | None
    """The receiver."""
    path: WayChoice | None
    """The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also takes `both`, and
    gives the better way at each frequency."""
    earth: EarthShape | None
    """The figure of the Earth: `sphere` (default) or `wgs84`."""
    time: Time | None
    """The instant. An analytic medium needs none."""
    f107: Number | None
    """The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks it up if it is
    left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`."""
    sunspot_number: Number | None
    """In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version 1). For today's
    numbers use `sunspot_number_v2`."""
    sunspot_number_v2: Number | None
    """In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015."""
    kp: Kp | None
    """Geomagnetic activity. The default is 2, with a warning."""
    ap: ApIndex | None
    """Recent geomagnetic activity, which improves the storm term."""
    by: BySign | None
    """The sign of By, for the high-latitude models."""
    observations: Sequence[Observation] | Array | None
    """Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time` are used."""
    ionosondes: bool | None
    """On a server that has ionosondes, a request without `observations` uses their last week of soundings. Send
    false to do without them."""
    xray_w_m2: XrayFlux | None
    """A flare, which absorbs on the day side in `global` and `blended`."""
    protons_pfu: Number | None
    """The flux of solar protons above 10 MeV, which absorb in the polar caps of those models."""
    ionosphere: Ionosphere | None
    """The model of the ionosphere."""
    smoothing: Smoothing | None
    """How the sampled model is fitted for the tracer."""
    environment_id: Text | None
    """The `environment.id` of an earlier answer. It stands in for all the other shared fields."""


Sweep: TypeAlias = 'Number | Sequence[Number] | Array | SweepFields'


SweepFields = TypedDict('SweepFields', {'from': 'Required[Number]', 'to': 'Required[Number]', 'step': 'Required[Number]'}, total=False)


class _Shared2(TypedDict, total=False):
    frequency_khz: Sweep | None
    """In place of `frequency_mhz`."""


Frequencies: TypeAlias = 'Sweep | Text | Sequence[Number | Text] | Array'


class _Shared3(TypedDict, total=False):
    frequency_mhz: Frequencies | None
    """Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The default is one in each
    amateur band from 80 to 10 m."""
    paths: bool | None
    """False leaves out the rays that are homed on the receiver, which is several times quicker. Every other figure
    stays the same. The default is `true`."""


Modes: TypeAlias = 'Literal["O", "X", "none"] | Sequence[Literal["O", "X", "none"]] | Array'


class _Shared4(TypedDict, total=False):
    power_w: Number | None
    """The power into the transmitting antenna. The default is `100`."""
    power_kw: Number | None
    """In place of `power_w`."""
    power_dbm: Number | None
    """In place of `power_w`."""
    power_dbw: Number | None
    """In place of `power_w`."""
    mode: Modes | None
    """The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them."""


Antenna: TypeAlias = 'AntennaType | AntennaDetails | Designation'


AntennaType: TypeAlias = 'Literal["isotropic", "fixed", "dipole", "vertical", "yagi", "pattern", "inverted_v", "end_fed", "whip", "file", "curtain"]'


class AntennaDetails(TypedDict, total=False):
    """An antenna in detail. A member that its type does not use is refused."""
    type: Required[AntennaType]
    """The type of antenna."""
    bearing_deg: Number | None
    """Where the antenna faces: a wire's broadside, a beam's boom, a curtain's boresight, a table's azimuth 0 or
    NEC's x axis. Default: at the other end, to which a NEC pattern turns its main lobe."""
    height_m: Number | None
    """The height of a `dipole`, `inverted_v` or `end_fed` (default 10), or of a `yagi` (default 15)."""
    ground: Ground | None
    """The ground under the antenna, and the land that its ground wave crosses. Default: `average`."""
    gain_dbi: GainTable | None
    """For `fixed`, the gain. For `yagi`, the gain in free space (default 7.5). For `pattern`, the table, ground
    included, indexed `[frequency][azimuth][elevation]` without the axes that are left out."""
    front_to_back_db: Number | None
    """The front-to-back ratio of a `yagi`. Default: 20."""
    elevation_deg: Sequence[Number] | Array | None
    """The elevations of a `pattern`, up to 90. Below the first, the gain falls to a null at the horizon."""
    azimuth_deg: Sequence[Number] | Array | None
    """The azimuths of a `pattern`, clockwise from its bearing. The last joins up with the first."""
    frequency_mhz: Sequence[Number] | Array | None
    """The frequencies of a `pattern`. It serves up to 15 % beyond them."""
    polarisation: Polarisation | None
    """For `isotropic`, `fixed`, `pattern` and `file`. Default: what a NEC file shows, or else the O and X waves get
    half the power each and there is no ground wave."""
    length_m: Number | None
    """The length of an `end_fed` (2 to 200; default: half a wavelength) or a `whip` (0.5 to 15; default 2.5)."""
    apex_angle_deg: Number | None
    """The angle between the legs of an `inverted_v`. Default: 120. It is widened where the ends would hang below 2
    m."""
    designation: Text | None
    """For a `curtain`, such as `HR 4/4/0.5`."""
    design_mhz: Number | None
    """The frequency that a `curtain`, or a curtain's `file`, was built for. Default: it is cut for each."""
    slew_deg: Number | None
    """How far the feed of a `curtain` slews its beam, clockwise from its bearing. Default: 0."""
    text: Text | None
    """The content of a `file`: a VOACAP antenna of type 0, 1, 11, 13 or 14, or the output of nec2c or 4nec2."""


Ground: TypeAlias = 'Literal["sea", "wet", "average", "dry"]'


GainTable: TypeAlias = 'Number | Sequence[Number | Sequence[Number | Sequence[Number] | Array] | Array] | Array'


Polarisation: TypeAlias = 'Literal["horizontal", "vertical"]'


Designation: TypeAlias = 'Text'


NoiseChoice: TypeAlias = 'NoiseEnvironment | Number'


NoiseEnvironment: TypeAlias = 'Literal["city", "residential", "rural", "quiet_rural"]'


Signal: TypeAlias = 'SignalType | SignalDetails'


SignalType: TypeAlias = 'Literal["ssb", "cw", "ft8", "am", "wspr", "ft4", "js8", "rtty", "psk31", "vara", "ardop", "pactor", "drm"]'


class SignalDetails(TypedDict, total=False):
    """A required signal-to-noise ratio."""
    type: SignalType | None
    """The preset that supplies whatever is left out."""
    required_snr_db: Number | None
    """The SNR needed in `bandwidth_hz`."""
    required_snr_dbhz: Number | None
    """The SNR needed with the noise taken in 1 Hz, instead of `required_snr_db`."""
    bandwidth_hz: Number | None
    """The bandwidth that SNRs are stated in. With `required_snr_dbhz` alone it is 1 Hz."""


HorizonChoice: TypeAlias = 'Number | HorizonChoiceFields'


class HorizonChoiceFields(TypedDict, total=False):
    azimuth_deg: Required[Sequence[Number] | Array]
    elevation_deg: Required[Sequence[Number] | Array]


ReportsField: TypeAlias = 'Sequence[ReportFields] | Array | Text | LogFields'


class ReportFields(TypedDict, total=False):
    """What one receiver made of one sender."""
    time: Required[Time]
    """When."""
    tx: Required[Place]
    """The sender's place."""
    rx: Required[Place]
    """The receiver's place."""
    frequency_mhz: Required[Number]
    """The frequency."""
    snr_db: Number | None
    """In `bandwidth_hz`. With `chances`, the median of those that were heard."""
    power_w: Number | None
    """The sender's power, if it is known."""
    power_dbm: Number | None
    """In place of `power_w`."""
    chances: int | None
    """How often the sender was sending while the receiver listened. With `heard` alone it is 1."""
    heard: int | None
    """How many of the chances got through. Without it, the report says only that one did."""
    tx_id: Text | None
    """The sender's call sign, or any name. Case does not matter."""
    rx_id: Text | None
    """The receiver's."""
    signal: Text | None
    """The mode, such as `ft8`, or `cw` as a skimmer copies it. The default is `wspr`."""
    bandwidth_hz: Number | None
    """The bandwidth that the SNRs are stated in. The default is the signal's: 2500 Hz, or 500 for `cw`."""
    required_snr_db: Number | None
    """The least SNR that the receiver copies half the time, in place of the signal's."""


class LogFields(TypedDict, total=False):
    """A log, and what it does not say itself."""
    text: Required[Text]
    """The text of the file."""
    at: Place | None
    """The place of the station whose log it is."""
    id: Text | None
    """That station's call sign, or any name."""
    sites: Text | None
    """The text of a site list that places call signs, as the Reverse Beacon Network's files need."""


class _Shared5(TypedDict, total=False):
    tx_antenna: Antenna | None
    """The transmitting antenna; isotropic by default."""
    rx_antenna: Antenna | None
    """The receiving antenna; isotropic by default."""
    noise: NoiseChoice | None
    """The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default."""
    signal: Signal | None
    """What is sent, which sets the bandwidth and the SNR needed; `ssb` by default."""
    required_reliability: Number | None
    """The reliability at which a frequency counts as usable, for the LUF. The default is `0.5`."""
    max_hops: int | None
    """The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it."""
    min_elevation_deg: HorizonChoice | None
    """The default is `0`."""
    rx_min_elevation_deg: HorizonChoice | None
    """The default is `0`."""
    reports: ReportsField | None
    """Reception reports, which correct the prediction. They take the place of the server's, so `[]` means none. The
    limit is 200,000."""
    tx_id: Text | None
    """Which sender of the reports the transmitter is, so that what was learnt of it applies."""
    rx_id: Text | None
    """The same for the receiver."""


class _Shared6(TypedDict, total=False):
    frequency_khz: Number | None
    """In place of `frequency_mhz`."""


class TraceRequest(_Shared1, _Shared2, total=False):
    """A request for a fan of rays."""
    frequency_mhz: Frequencies | None
    """Frequencies from 0.1 to 300 MHz: a number, a band such as "20m", an array or {"from", "to", "step"}. It or
    `frequency_khz` is required."""
    elevation_deg: Required[Sweep]
    """Launch elevations from 0 to 90 degrees, or from −90 if `tx` is raised: a number, an array or {"from", "to",
    "step"}."""
    azimuth_deg: Sweep | None
    """Launch azimuths, clockwise from north. The default is towards `rx`; with this, `rx` is optional. At a pole,
    north is as it is just off the pole on the meridian of `lon`."""
    mode: Modes | None
    """The magneto-ionic modes. The default is `O`."""
    max_hops: int | None
    """The most landings of each ray. The default is enough to pass `rx`, or 1 without it."""
    points: bool | None
    """Whether to give each ray's track. The default is `true`."""
    point_error_km: Number | None
    """How far straight lines between the points may stray from the ray. The default is `0.5`."""
    tolerance_km: Number | None
    """The integration error aimed at in the landing point of one hop. The default is `0.01`."""
    doppler: bool | None
    """Whether to compute `doppler_hz` from the model's change with time. Without it `doppler_hz` is not computed
    and is 0, except in an analytic medium. The default is `false`."""
    wave_normals: bool | None
    """Whether the points also give the wave normal, the refractive index and the angle to the magnetic field. The
    default is `false`."""
    focusing: bool | None
    """Whether each landing gives `focusing_db`. That takes three more rays for each, which count against the limit
    on rays. The default is `false`."""


class ProfileRequest(_Shared1, total=False):
    """A request for the electron density above one place."""
    at: Required[Place]
    """The place: {"lat": …, "lon": …} or a Maidenhead locator."""
    height_km: Sweep | None
    """Heights from 0 to 2000 km. The default is 60 to 1000 in steps of 5."""


class SectionRequest(_Shared1, total=False):
    """A request for the electron density in vertical planes through the transmitter."""
    bearing_offset_deg: Sweep | None
    """The planes, in degrees clockwise from the path. The default is 0."""
    range_km: Sweep | None
    """Ground ranges from 0 to 40000 km. The default is 100 steps as far as `rx`."""
    height_km: Sweep | None
    """Heights from 0 to 2000 km. The default is 60 to 600 in steps of 5."""
    bearing_deg: Number | None
    """The direction of the path if there is no `rx`, clockwise from north."""
    smoothed: bool | None
    """False gives the model itself, and not the fit that rays are traced through. The default is `true`."""


class LinkRequest(_Shared1, _Shared2, _Shared3, _Shared4, _Shared5, total=False):
    """A request for how a circuit works at one instant."""
    doppler: bool | None
    """True gives each path its `doppler_hz`, from the model's change with time. The default is `false`."""


class ForecastRequest(_Shared1, _Shared2, _Shared3, _Shared4, _Shared5, total=False):
    """A request for how a circuit works hour by hour."""
    hours: int | None
    """How many hours to give, starting at `time`. The default is `24`."""
    deck: Text | None
    """The text of a VOACAP deck or of an input file of ITURHFProp, which gives every field that is not sent. That
    text alone may also be the whole body."""


Sites: TypeAlias = 'Sequence[Site] | Array | Text'


class Site(TypedDict, total=False):
    """One of the other ends of a network. What it leaves out comes from the request."""
    name: Text | None
    """Any text. The default is its number, counted from 1."""
    at: Required[Place]
    """Its place."""
    frequency_mhz: Frequencies | None
    """Its channels."""
    frequency_khz: Sweep | None
    """In place of `frequency_mhz`."""
    antenna: Antenna | None
    """Its antenna, in place of the request's `rx_antenna`."""
    rx_antenna: Antenna | None
    """Another name for `antenna`."""
    noise: NoiseChoice | None
    """Its man-made noise."""
    signal: Signal | None
    """The signal that it takes."""


class NetworkRequest(_Shared1, _Shared2, _Shared4, _Shared5, total=False):
    """A request for how one station, `tx`, works with each of many sites."""
    sites: Required[Sites]
    """The other ends: an array of sites, or the text of a CSV file that lists them."""
    frequency_mhz: Frequencies | None
    """The frequencies of every site that has none of its own. The default is one in each amateur band from 80 to 10
    m."""
    paths: bool | None
    """A network has no paths, so true only draws a warning. The default is `false`."""
    hours: int | None
    """How many hours to give, starting at `time`. The default is `1`."""


class CoverageRequest(_Shared1, _Shared4, _Shared5, _Shared6, total=False):
    """A request for reception over an area round `tx`."""
    frequency_mhz: Frequencies | None
    """One frequency, from 0.1 to 300 MHz, or a band such as "20m". It or `frequency_khz` is required."""
    max_range_km: Number | None
    """The radius of the area. The default is `5000`."""
    grid_deg: Number | None
    """The size of a cell. The default is 2, or less where that would give few cells."""


class StationRequest(_Shared1, total=False):
    """A request for how a station does against the prediction. The places and times are those of its log."""
    reports: ReportsField | None
    """The log. The default is the reports that hfray was started with."""
    id: Text | None
    """The station's call sign, as in the log. The default is the station that is in most reports."""
    antenna: Antenna | None
    """The antenna that it is believed to have, for sending and receiving; isotropic by default."""
    noise: NoiseChoice | None
    """The man-made noise that it is believed to have; residential by default."""
    power_w: Number | None
    """Its power, for the reports that state none. The default is `50`."""


class BackscatterRequest(_Shared1, _Shared2, _Shared4, total=False):
    """A request for the echoes that land and sea return to a radar at `tx`."""
    azimuth_deg: Number | None
    """The direction in which the radar looks. Without it, that of `rx`."""
    frequency_mhz: Frequencies | None
    """Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The default is 5 to 30 MHz
    in steps of 0.25."""
    hours: int | None
    """How long to go on sounding, from `time`. The default is `1`."""
    step_min: Number | None
    """The time from one sounding to the next. The default is `60`."""
    max_range_km: Number | None
    """The group range of the last gate, one way. The default is `5000`."""
    range_step_km: Number | None
    """The width of a range gate. The power in a gate grows in proportion. The default is `20`."""
    beamwidth_deg: Number | None
    """The width of the sector whose echoes are counted. The power grows in proportion, since the whole sector has
    the ionosphere, the ground and the gains of `azimuth_deg`. The default is `10`."""
    tx_antenna: Antenna | None
    """The transmitting antenna; isotropic by default. Without a bearing it points along `azimuth_deg`."""
    rx_antenna: Antenna | None
    """The same for the receiving antenna, which is also at `tx`."""
    max_hops: int | None
    """The most hops on the way out, and on the way back. The default is `2`."""
    min_elevation_deg: HorizonChoice | None
    """The lowest elevation that the radar's horizon allows; 0 by default."""


class SkyRequest(_Shared1, total=False):
    """A request for the great circle, the Sun and the auroral ovals. It needs `tx` and `time`."""


class AntennaRequest(_Shared6, total=False):
    """A request for the pattern of an antenna."""
    antenna: Required[Antenna]
    """An antenna, as for `tx_antenna`."""
    frequency_mhz: Frequencies | None
    """One frequency, or a band such as "20m". The default is 14.1, or the middle of a table that does not serve
    that."""


DeckDensity: TypeAlias = 'Literal["CHAPX", "VCHAPX", "DCHAPT", "LINEAR", "QPARAB", "BULGE", "EXPX", "TABLEX", "AKPMODEL"]'


DeckPerturbation: TypeAlias = 'Literal["WAVE", "WAVE2", "TROUGH", "TORUS", "DTORUS", "SHOCK", "DOPPLER", "NONE"]'


DeckField: TypeAlias = 'Literal["DIPOLY", "CONSTY", "CUBEY", "IGRF", "NONE"]'


DeckCollisions: TypeAlias = 'Literal["EXPZ2", "EXPZ", "CONSTZ", "TABLEZ", "AKPMODEL", "NONE"]'


DeckIonosphere: TypeAlias = 'Literal["hlism", "blended", "global"]'


class DeckRequest(TypedDict, total=False):
    """The models to run a deck with. Those left out are inferred from its cards."""
    density: DeckDensity | None
    """The density model."""
    perturbation: DeckPerturbation | None
    """The perturbation, which W150 turns on."""
    field: DeckField | None
    """The magnetic field."""
    collisions: DeckCollisions | None
    """The collision frequency."""
    index: RefractiveIndex | None
    """The refractive index."""
    ionosphere: DeckIonosphere | None
    """The ionosphere that AKPMODEL samples."""
    smoothing: SmoothingMethod | None
    """How AKPMODEL fits it."""
    environment_id: Text | None
    """A cached fit for AKPMODEL to use, in place of W111 to W126."""
    deck: Required[Text]
    """The cards, one a line."""
