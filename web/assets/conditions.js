// The strip of conditions: what drives the prediction, where each value is from, and its age.

/** @import { Conditions, Origin } from "../types.js" */
/** @import { State } from "./state.js" */
import { byId, html } from "./dom.js";
import { AVERAGE_KP } from "./requests.js";
import { age, counted, figure } from "./words.js";

/** @type {Record<string, string>} */
const SIGNS = { "+": "positive", "-": "negative" };

/**
 * Such as "M5.2". Each letter is ten times the one before.
 * @param {number} fluxWM2
 */
function flareClass(fluxWM2) {
  const units = Number((fluxWM2 / 1e-8).toPrecision(2));
  const decade = Math.max(0, Math.min(4, Math.floor(Math.log10(units))));
  return `${"ABCMX"[decade]}${figure(units / 10 ** decade, 1)}`;
}

/**
 * @param {Origin} origin
 * @param {string} period What an index holds for.
 */
function provenance({ age_min, predicted }, period) {
  if (typeof age_min === "number") return `${age(age_min)}${predicted ? ", fading" : ""}`;
  if (predicted) return period ? `forecast for ${period}` : "forecast";
  return period || "measured";
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} note
 * @param {Origin} [origin]
 */
function item(name, value, note, origin) {
  const title = origin && `${origin.source}: ${origin.method}`;
  const detail = html(
    "dd",
    {},
    html("b", {}, value),
    html("span", {}, value ? ` · ${note}` : note),
  );
  return html("div", { title }, html("dt", {}, name), detail);
}

/**
 * @param {State} state
 * @param {Conditions | null | undefined} published Absent on a server that has no sources.
 */
export function showConditions(state, published) {
  const isAverage = state.day === "average";
  /**
   * What was typed outranks the average day, and that outranks what is published.
   * @param {string} name
   * @param {{ typed: string, average?: string, period?: string }} setting
   * @param {{ value: number, origin: Origin } | null | undefined} reading
   * @param {(value: number) => string} format
   */
  const driver = (name, { typed, average, period = "" }, reading, format) => {
    if (typed.trim()) return [item(name, typed, "as set")];
    if (isAverage && average) return [item(name, average, "average day")];
    if (!reading) return published ? [item(name, "", "no data")] : [];
    return [item(name, format(reading.value), provenance(reading.origin, period), reading.origin)];
  };
  const { f107, kp, by, xray_w_m2, protons_pfu, ionosondes = [] } = published ?? {};
  const [, from, to] = /(\d\d) to (\d\d) UT/.exec(kp?.origin.method ?? "") ?? [];
  const kpPeriod = from ? `${from}–${to} UTC` : "";
  const items = [
    driver("Smoothed solar flux", { typed: state.f107 }, f107, figure),
    driver(
      "Geomagnetic Kp",
      { typed: state.kp, average: String(AVERAGE_KP), period: kpPeriod },
      kp,
      (value) => figure(value, 1),
    ),
    driver(
      "Solar wind field By",
      { typed: SIGNS[state.by] ?? state.by, average: "none" },
      by,
      (sign) => SIGNS[sign > 0 ? "+" : "-"],
    ),
    driver("X-ray flare", { typed: state.xray, average: "none" }, xray_w_m2, flareClass),
    driver("Protons, pfu", { typed: state.protons, average: "none" }, protons_pfu, (pfu) =>
      figure(pfu, pfu < 10 ? 1 : 0),
    ),
  ].flat();
  if (ionosondes.length > 0) {
    const newest = `newest ${age(Math.min(...ionosondes.map((one) => one.age_min)))}`;
    const stations = counted(ionosondes.length, "station");
    items.push(item("Ionosondes", stations, isAverage ? "not used" : newest));
  }
  byId("drivers").replaceChildren(...items);
  byId("f107").setAttribute("placeholder", f107 ? "Auto" : "");
  byId("kp").setAttribute("placeholder", kp ? "Auto" : "");
  byId("day").hidden = !published && !isAverage;
  byId("no-feeds").hidden = Boolean(published);
  byId("sonde-key").hidden = ionosondes.length === 0;
}
