// How the frequency that is set works, in a plain sentence.

/** @import { Frequency, LinkResponse } from "../types.js" */
import { counted, figure, percent } from "./words.js";

/** Why no ray arrives. */
const REASONS = {
  skip_zone: "the receiver is in a skip zone",
  penetration: "they pass through the ionosphere",
  absorption: "they are absorbed",
};

/** A ground wave this close to the whole signal brings over half of its power. */
const GROUND_LED_DB = 3;

/**
 * @param {Frequency} one
 * @param {number | null} mufMhz
 */
function noArrival({ frequency_mhz, reason }, mufMhz) {
  const none = "no ray arrives on the median day";
  if (mufMhz !== null && frequency_mhz > mufMhz) return `${none} (the frequency is too high)`;
  if (!reason || reason === "unresolved")
    return "rays land round the receiver, too scattered to draw";
  return `${none} (${REASONS[reason]})`;
}

/** @param {LinkResponse} link At one frequency. */
export function presentFrequency({ frequencies: [one], muf_mhz, system }) {
  const count = one.paths.length;
  const arrivals =
    count > 0
      ? `${counted(count, "ray")} ${count === 1 ? "arrives" : "arrive"}`
      : noArrival(one, muf_mhz);
  const ground = one.ground_wave && one.ground_wave.snr_db > one.snr_db - GROUND_LED_DB;
  const ratio = `${one.method === "estimate" ? "estimated " : ""}signal-to-noise ratio (SNR)`;
  const snr = `${ratio} ${figure(one.snr_db)} dB, where ${figure(system.required_snr_db)} is needed`;
  const muf = muf_mhz
    ? ` The maximum usable frequency (MUF) is ${figure(muf_mhz, 1)}\u00a0MHz.`
    : "";
  return `On ${figure(one.frequency_mhz, 4)} MHz, ${arrivals}${ground ? ", and the ground wave carries the signal" : ""}: ${percent(one.reliability)} reliable, ${snr}.${muf}`;
}
