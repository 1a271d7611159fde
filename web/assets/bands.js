// The amateur and broadcast bands, each with the frequency that the server takes it for.

import { figure } from "./words.js";

/** Wavelength in metres, and frequency in MHz. @type {Record<string, [number, number][]>} */
// prettier-ignore
export const BANDS = {
  amateur: [
    [160, 1.85], [80, 3.6], [60, 5.3], [40, 7.1], [30, 10.1],
    [20, 14.1], [17, 18.1], [15, 21.1], [12, 24.9], [10, 28.2],
  ],
  broadcast: [
    [120, 2.4], [90, 3.3], [49, 6.05], [41, 7.3], [31, 9.65],
    [25, 11.85], [22, 13.7], [19, 15.45], [16, 17.7], [13, 21.65],
  ],
};

const ANY_MHZ = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];

/** Amateurs may not use voice in the 30 m band. */
const NO_VOICE_MHZ = 10.1;

/**
 * The frequencies that the advice chooses among.
 * @param {{ bands: string, signal: string }} state
 */
export function candidatesMhz({ bands, signal }) {
  if (!Object.hasOwn(BANDS, bands)) return ANY_MHZ;
  const isVoice = signal === "ssb" || signal === "am";
  return BANDS[bands].map(([, mhz]) => mhz).filter((mhz) => !(isVoice && mhz === NO_VOICE_MHZ));
}

/**
 * Such as "20 m", if the frequency stands for a band.
 * @param {number} mhz
 */
export function bandName(mhz) {
  const band = Object.values(BANDS)
    .flat()
    .find((one) => one[1] === mhz);
  return band && `${band[0]}\u00a0m`;
}

/**
 * Such as "20 m (14.1 MHz)", or "16 MHz".
 * @param {number} mhz
 */
export function channelName(mhz) {
  const [band, plain] = [bandName(mhz), `${figure(mhz, 4)}\u00a0MHz`];
  return band ? `${band} (${plain})` : plain;
}

/**
 * Such as "20 m", or "16 MHz".
 * @param {number} mhz
 */
export function shortName(mhz) {
  return bandName(mhz) ?? channelName(mhz);
}
