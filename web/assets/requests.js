// From the settings to the bodies of requests.

/** @import { State } from "./state.js" */
import { ApiError } from "./api.js";
import { clock, minutesOf } from "./state.js";

/** The rows of the hour-by-frequency chart. */
const FORECAST_MHZ = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];

/**
 * A plain number as a number, and a blank as nothing. Other text, such as a Kp of `5-`, is left
 * for the server to read or refuse.
 * @param {string} text
 */
export function numeric(text) {
  const plain = text.trim().replace("−", "-");
  if (plain === "") return undefined;
  return /^[-+]?\d*(\.\d+|,\d\d?)?$/.test(plain) && /\d/.test(plain)
    ? Number(plain.replace(",", "."))
    : plain;
}

/**
 * Reads `40, -90`, `40N 90W` and `40,5 -90,5`. One word is taken for a locator.
 * @param {State} state
 * @param {"tx" | "rx"} end
 */
function place(state, end) {
  const text = state[end].trim().replaceAll("−", "-");
  if (/^[a-z]{2}\w*$/i.test(text)) return text;
  const angle = String.raw`([-+]?\d+(?:[.,]\d+)?)\s*°?\s*`;
  const pair = new RegExp(String.raw`^${angle}(?:([NS])[\s,;]*|[\s,;]+)${angle}([EW])?$`, "i");
  const [, lat, north, lon, east] = pair.exec(text) ?? [];
  const twoSigns = (north && lat.startsWith("-")) || (east && lon.startsWith("-"));
  if (lat === undefined || twoSigns) {
    const advice =
      "give latitude and longitude, such as 51.5, -0.1 or 51.5N 0.1W, or a locator such as IO91";
    throw new ApiError(advice, 0, end);
  }
  const signed = (/** @type {string} */ digits, /** @type {string} */ letter = "") =>
    Number(digits.replace(",", ".")) * (/[SW]/i.test(letter) ? -1 : 1);
  return { lat: signed(lat, north), lon: signed(lon, east) };
}

/** @param {State} state */
function instant({ date, time }) {
  if (!date) throw new ApiError("choose a date", 0, "time");
  const minutes = minutesOf(time);
  if (Number.isNaN(minutes)) throw new ApiError("give a time from 00:00 to 23:59", 0, "clock");
  return `${date}T${clock(minutes)}:00Z`;
}

/** @param {string} type */
export function hasHeight(type) {
  return type === "dipole" || type === "yagi";
}

/** @param {State} state */
function stations(state) {
  const antenna = (/** @type {string} */ type, /** @type {string} */ height) =>
    hasHeight(type) ? { type, height_m: numeric(height) } : type;
  return {
    power_w: numeric(state.power),
    tx_antenna: antenna(state.tx_antenna, state.tx_height),
    rx_antenna: antenna(state.rx_antenna, state.rx_height),
    signal: state.signal,
    noise: state.noise,
  };
}

/** @param {State} state */
export function skyRequest(state) {
  const [tx, rx] = [place(state, "tx"), place(state, "rx")];
  return { tx, rx, path: state.path, time: instant(state), kp: numeric(state.kp) };
}

/**
 * The members that set the ionosphere and its fit.
 * @param {State} state
 */
export function environment(state) {
  return {
    ...skyRequest(state),
    f107: numeric(state.f107),
    by: state.by || undefined,
    ionosphere: state.model === "auto" ? undefined : { model: state.model },
    smoothing: state.smoothing ? { method: state.smoothing } : undefined,
  };
}

/** @param {State} state */
export function linkRequest(state) {
  return { ...environment(state), frequency_mhz: numeric(state.frequency), ...stations(state) };
}

/**
 * The whole UTC day, so that neither slider changes the request.
 * @param {State} state
 */
export function forecastRequest(state) {
  return { ...linkRequest({ ...state, time: "00:00" }), frequency_mhz: FORECAST_MHZ };
}
