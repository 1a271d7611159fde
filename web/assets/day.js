// The forecast behind the advice and the 24-hour chart.

/** @import { Hour } from "../types.js" */
/** @import { Source } from "./exports.js" */
/** @import { State } from "./state.js" */
import { answer } from "./answers.js";
import { briefRequest, skyRequest } from "./requests.js";
import { servedChannels } from "./served.js";
import { minutesOf } from "./state.js";

/** @typedef {Awaited<ReturnType<typeof loadDay>>} Day */

const HOUR_MS = 3_600_000;

/**
 * Gives `hours`, from midnight, and `ahead`: the time that is set and the 23 whole hours after it.
 * `soundedFrom` is the first of `hours` to use the latest soundings, or 0 if all are alike in that.
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function loadDay(state, signal) {
  const { channelsMhz, warnings } = await servedChannels(state, signal);
  const present = briefRequest(state, channelsMhz);
  // From midnight, so that neither slider changes the request.
  const request = briefRequest({ ...state, time: "00:00" }, channelsMhz);
  const [forecast, link, sky] = await Promise.all([
    answer("forecast", request, signal),
    answer("link", present, signal),
    answer("sky", skyRequest(state), signal),
  ]);
  const { hours, system } = forecast;
  const next = Math.floor(minutesOf(state.time) / 60) + 1;
  /** @type {Hour} */
  const now = { ...link, time: present.time };
  // With drivers that do not change, tomorrow is like today.
  const ahead = [now, ...hours.slice(next), ...hours.slice(0, next - 1)];
  /** @type {Source} */
  const source = { name: "forecast", request, formats: ["svg", "csv", "json"] };
  const day = {
    request,
    sources: [source],
    soundedFrom: 0,
    system,
    hours,
    ahead,
    warnings: [...warnings, ...forecast.warnings],
  };
  if (!sky.conditions || state.day === "average") return day;

  // A forecast uses the soundings up to its first hour, so the rest of today needs its own.
  const time = new Date(Date.parse(request.time) + next * HOUR_MS).toISOString();
  const rest = { ...request, time, hours: 23 };
  const later = await answer("forecast", rest, signal);
  const live = [now, ...later.hours];
  // No source can have measured the hours to come. The present's own link says if a value is old.
  const caveats = later.warnings.filter(({ code }) => code !== "space_weather_stale");
  return {
    ...day,
    ahead: live,
    soundedFrom: sky.conditions.ionosondes.length > 0 ? next - 1 : 0,
    warnings: [...warnings, ...caveats],
    hours: [...hours.slice(0, next - 1), ...live].slice(0, hours.length),
    sources: [
      { ...source, label: "from midnight" },
      { ...source, request: rest, label: "hours ahead" },
    ],
  };
}

/**
 * How an hour's best frequency works.
 * @param {Hour} hour
 */
export function best({ frequencies, best_frequency_mhz }) {
  return frequencies.find((one) => one.frequency_mhz === best_frequency_mhz) ?? frequencies[0];
}
