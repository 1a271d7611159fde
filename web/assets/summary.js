// The answers in plain sentences.

/** @import { ForecastResponse, LinkResponse } from "../types.js" */
import { clock, minutesOf } from "./state.js";
import { counted, figure, percent } from "./words.js";

/** Why no ray arrives. */
const REASONS = {
  skip_zone: "the receiver is in a skip zone",
  penetration: "they pass through the ionosphere",
  absorption: "they are absorbed",
  unresolved: "they land too erratically",
};

/**
 * The row of an hour's best frequency.
 * @param {ForecastResponse["hours"][number]} hour
 */
export function bestRow(hour) {
  return hour.frequencies.findIndex((one) => one.frequency_mhz === hour.best_frequency_mhz);
}

/**
 * @param {ForecastResponse} day From midnight. Tomorrow is taken to be the same.
 * @param {string} time
 */
export function bestFrequency({ hours, system }, time) {
  const needed = system.required_reliability;
  const now = Math.floor(minutesOf(time) / 60) || 0;
  const ahead = hours.map((_, step) => hours[(now + step) % hours.length]);
  const when = (/** @type {number} */ step) => `${clock(60 * (now + step))} UTC`;
  const bests = ahead.map((hour) => hour.frequencies[bestRow(hour)]);
  const name = (/** @type {number} */ step) =>
    `${figure(bests[step].frequency_mhz, 1)}\u00a0MHz (${percent(bests[step].reliability)} reliable)`;

  const opens = bests.findIndex((best) => best.reliability >= needed);
  if (opens === 0) {
    const closes = ahead.findIndex(
      (hour) => hour.frequencies[bestRow(ahead[0])].reliability < needed,
    );
    const lasting = closes < 0 ? "all day" : `until about ${when(closes)}`;
    return `The best frequency at ${when(0)} is ${name(0)}. It stays open ${lasting}.`;
  }
  if (opens > 0)
    return `No frequency is dependable at ${when(0)}. The circuit opens at ${when(opens)}, on ${name(opens)}.`;
  const chances = bests.map((best) => best.reliability);
  const likeliest = chances.indexOf(Math.max(...chances));
  if (chances[likeliest] < 0.01)
    return "The circuit is closed all day. Try more power, better antennas or a narrower signal.";
  return `No frequency is dependable on this day. The best chance is ${name(likeliest)} at ${when(likeliest)}.`;
}

/** @param {LinkResponse} link At one frequency. */
export function presentFrequency({ frequencies: [one], muf_mhz }) {
  const count = one.paths.length;
  const arrivals =
    count > 0
      ? `${counted(count, "ray")} ${count === 1 ? "arrives" : "arrive"}`
      : `no ray arrives (${REASONS[one.reason ?? "unresolved"]})`;
  const snr = `${one.method === "estimate" ? "estimated " : ""}SNR ${figure(one.snr_db)} dB in ${figure(one.bandwidth_hz)} Hz`;
  const muf = muf_mhz ? ` The highest usable frequency (MUF) is ${figure(muf_mhz, 1)} MHz.` : "";
  return `On ${figure(one.frequency_mhz, 3)} MHz, ${arrivals}: ${snr}, ${percent(one.reliability)} reliable.${muf}`;
}
