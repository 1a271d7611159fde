// An antenna file serves only some frequencies, and the server refuses a request for others.

/** @import { State } from "./state.js" */
import { answer } from "./answers.js";
import { ApiError } from "./api.js";
import { candidatesMhz } from "./bands.js";
import { antenna, ENDS, frequencyMhz } from "./requests.js";

/**
 * The pattern of one end's antenna. Its faults are laid at that end's fields.
 * @param {State} state
 * @param {"tx" | "rx"} end
 * @param {AbortSignal} signal
 * @param {number | string} [frequency]
 */
export async function loadPattern(state, end, signal, frequency) {
  const request = { antenna: antenna(state, end), frequency_mhz: frequency };
  const pattern = await answer("antenna", request, signal).catch((error) => {
    if (!(error instanceof ApiError && error.field?.startsWith("antenna"))) throw error;
    throw new ApiError(error.message, error.status, `${end}_${error.field}`);
  });
  return { request, pattern };
}

/**
 * The frequencies that both antennas serve, and one in the middle of them.
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function servedBand(state, signal) {
  const ends = ENDS.filter((end) => state[`${end}_antenna`] === "file");
  const loaded = await Promise.all(ends.map((end) => loadPattern(state, end, signal)));
  const bands = loaded.flatMap(({ pattern }) => pattern.serves ?? []);
  const fromMhz = Math.max(0, ...bands.map((band) => band.from_mhz));
  const toMhz = Math.min(...bands.map((band) => band.to_mhz));
  const middleMhz = Number(Math.sqrt(fromMhz * toMhz).toFixed(2));
  const holds = (/** @type {number} */ mhz) => mhz >= fromMhz && mhz <= toMhz;
  return { fromMhz, toMhz, middleMhz, holds };
}

/**
 * The frequencies to choose among that the antennas serve, or else the one that is set.
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function servedChannels(state, signal) {
  const all = candidatesMhz(state);
  const served = all.filter((await servedBand(state, signal)).holds);
  const message = "only the frequencies that the antenna file serves are compared";
  return {
    channelsMhz: served.length > 0 ? served : [frequencyMhz(state)],
    warnings: served.length < all.length ? [{ code: "antenna_band", message }] : [],
  };
}
