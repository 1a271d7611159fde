// The settings, as typed, and their home in the address. The server is what judges them.

import { fromParameters, toParameter } from "./attachments.js";

/**
 * The sample problem of Ferguson and Shellman (1991), with stations of our choosing. A link takes
 * what it leaves out from here and from `ARRANGEMENT`, so neither may change a value.
 */
const SAMPLE = {
  tx: "40, -90",
  rx: "80, -90",
  path: "short",
  date: "1991-07-15",
  time: "18:00",
  f107: "200",
  kp: "5",
  by: "+",
  frequency: "12",
  power: "1000",
  signal: "ssb",
  noise: "rural",
  tx_antenna: "yagi",
  tx_height: "15",
  rx_antenna: "dipole",
  rx_height: "10",
  model: "auto",
  smoothing: "",
  radius: "5000",
  bands: "any",
  day: "today",
  xray: "",
  protons: "",
};

/** How the page is arranged and what it has been given, which a preset leaves alone. */
const ARRANGEMENT = {
  view: "rays",
  pick: "rx",
  metric: "reliability",
  model_b: "auto",
  smoothing_b: "akp1991",
  sites: `name,locator
Reykjavik,HP94
Oslo,JO59
Helsinki,KP20
Warsaw,KO02
Rome,JN61
Madrid,IN80
Athens,KM17
Tenerife,IL18
Halifax,FN84`,
  site_signal: "listed",
  tx_file: "",
  tx_name: "",
  rx_file: "",
  rx_name: "",
};

/** @typedef {typeof SAMPLE & typeof ARRANGEMENT} State */

/** Two ordinary amateur stations. The page opens on them. */
export const EVERYDAY = {
  ...SAMPLE,
  tx: "IO91wm",
  rx: "KM17ux",
  date: "2025-03-15",
  time: "15:00",
  f107: "150",
  kp: "2",
  by: "",
  frequency: "18.1",
  power: "100",
  noise: "residential",
  tx_antenna: "dipole",
  tx_height: "10",
  bands: "amateur",
};

/** @type {Record<string, typeof SAMPLE>} */
export const PRESETS = {
  "London to Athens": EVERYDAY,
  "Polar path in a storm": {
    ...SAMPLE,
    tx: "64.8, -147.7",
    rx: "59.9, 10.8",
    date: "2024-10-10",
    time: "20:00",
    f107: "180",
    kp: "7",
    by: "-",
    frequency: "14",
    signal: "cw",
    radius: "10000",
    bands: "amateur",
  },
  Transatlantic: {
    ...SAMPLE,
    tx: "FN30",
    rx: "IO91",
    date: "2025-03-15",
    time: "15:00",
    f107: "150",
    kp: "2",
    by: "",
    frequency: "21.2",
    rx_antenna: "yagi",
    rx_height: "15",
    radius: "10000",
    bands: "amateur",
  },
  "Near-vertical incidence": {
    ...SAMPLE,
    tx: "48.1, 11.6",
    rx: "47.4, 8.5",
    date: "2025-03-15",
    time: "12:00",
    f107: "150",
    kp: "2",
    by: "",
    frequency: "7.1",
    power: "100",
    tx_antenna: "dipole",
    tx_height: "8",
    rx_height: "8",
    radius: "1000",
    bands: "amateur",
  },
  "1991 sample problem": SAMPLE,
};

/** @returns {State} */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (given.size === 0) return { ...EVERYDAY, ...ARRANGEMENT, view: "forecast" };
  const state = { ...SAMPLE, ...ARRANGEMENT };
  for (const name of /** @type {(keyof State)[]} */ (Object.keys(state))) {
    state[name] = fromParameters(given, name) ?? state[name];
  }
  return state;
}

/**
 * Every setting goes in, so that a link means the same after a default has changed.
 * @param {State} state
 */
export function writeAddress(state) {
  history.replaceState(null, "", `#${new URLSearchParams(Object.entries(state).map(toParameter))}`);
}

/**
 * Minutes since midnight, from `18:00`, `1800`, `18.00` or `18`; NaN from anything else.
 * @param {string} time
 */
export function minutesOf(time) {
  const [, hours, minutes = 0] = /^([01]?\d|2[0-3])(?:[:.]?([0-5]\d))?$/.exec(time.trim()) ?? [];
  return 60 * Number(hours) + Number(minutes);
}

/** @param {number} minutes Since midnight. */
export function clock(minutes) {
  return new Date(minutes * 60_000).toISOString().slice(11, 16);
}
