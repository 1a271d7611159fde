// From the settings to the bodies of requests.

/** @import { State } from "./state.js" */
import { ApiError } from "./api.js";
import { BANDS } from "./bands.js";
import { clock, minutesOf } from "./state.js";

export const ENDS = /** @type {const} */ (["tx", "rx"]);

/** The Kp of an ordinary day: the median of the record is close to it. */
export const AVERAGE_KP = 2;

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
 * The frequency that is set, for drawing: from `14.1`, `20m` or `14100 kHz`, and otherwise NaN.
 * @param {State} state
 */
export function frequencyMhz({ frequency }) {
  const [, digits, unit] = /^(.*?)\s*(m|mhz|khz)?$/i.exec(frequency.trim()) ?? [];
  const value = Number(numeric(digits ?? ""));
  if (unit?.toLowerCase() === "m") return new Map(Object.values(BANDS).flat()).get(value) ?? NaN;
  return unit?.toLowerCase() === "khz" ? value / 1000 : value;
}

/**
 * Reads `40, -90`, `40N 90W` and `40,5 -90,5`. A locator, or any other form, is left for the server.
 * @param {State} state
 * @param {"tx" | "rx"} end
 */
function place(state, end) {
  const text = state[end].trim().replaceAll("−", "-");
  const angle = String.raw`([-+]?\d+(?:[.,]\d+)?)\s*°?\s*`;
  const pair = new RegExp(String.raw`^${angle}(?:([NS])[\s,;]*|[\s,;]+)${angle}([EW])?$`, "i");
  const [, lat, north, lon, east] = pair.exec(text) ?? [];
  const twoSigns = (north && lat.startsWith("-")) || (east && lon.startsWith("-"));
  if (lat === undefined || twoSigns) return text;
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
  return ["dipole", "inverted_v", "end_fed", "yagi"].includes(type);
}

/**
 * @param {State} state
 * @param {"tx" | "rx"} end
 */
export function antenna(state, end) {
  const [type, text] = [state[`${end}_antenna`], state[`${end}_file`]];
  if (type !== "file")
    return hasHeight(type) ? { type, height_m: numeric(state[`${end}_height`]) } : type;
  if (text) return { type, text };
  const name = state[`${end}_name`];
  const advice = name
    ? `a link cannot carry ${name}, so choose or drop it again`
    : "choose or drop a VOACAP or NEC pattern file";
  throw new ApiError(advice, 0, `${end}_antenna`);
}

/** @param {State} state */
function stations(state) {
  return {
    power_w: numeric(state.power),
    tx_antenna: antenna(state, "tx"),
    rx_antenna: antenna(state, "rx"),
    signal: state.signal,
    noise: state.noise,
  };
}

/** @param {State} state */
export function skyRequest(state) {
  const [tx, rx] = [place(state, "tx"), place(state, "rx")];
  const kp = numeric(state.kp) ?? (state.day === "average" ? AVERAGE_KP : undefined);
  return { tx, rx, path: state.path, time: instant(state), kp };
}

/**
 * The model, and the events that act in it. The average day looks none of them up.
 * @param {State} state
 */
function weather(state) {
  const isAverage = state.day === "average";
  // Left to itself, a server that knows By would bring in the high-latitude model.
  const model = isAverage && state.model === "auto" && !state.by ? "global" : state.model;
  const unset = isAverage && model !== "hlism" ? 0 : undefined;
  return {
    ionosphere: model === "auto" ? undefined : { model },
    ionosondes: isAverage ? false : undefined,
    xray_w_m2: numeric(state.xray) ?? unset,
    protons_pfu: numeric(state.protons) ?? unset,
  };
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
    ...weather(state),
    smoothing: state.smoothing ? { method: state.smoothing } : undefined,
  };
}

/** @param {State} state */
export function linkRequest(state) {
  return { ...environment(state), frequency_mhz: numeric(state.frequency), ...stations(state) };
}

/**
 * A request for several frequencies without their rays, which is far quicker.
 * @param {State} state
 * @param {number[]} frequenciesMhz
 */
export function briefRequest(state, frequenciesMhz) {
  return { ...linkRequest(state), frequency_mhz: frequenciesMhz, paths: false };
}
