// The lead sentence: which frequency, how sure, until when, and what would help.

/** @import { Frequency, Hour } from "../types.js" */
/** @import { Day } from "./day.js" */
/** @import { State } from "./state.js" */
import { answer } from "./answers.js";
import { channelName, shortName } from "./bands.js";
import { best } from "./day.js";
import { clock } from "./state.js";
import { figure, percent } from "./words.js";

/** The most that amateurs may use. A stronger station is advised up to ten times its power. */
const AMATEUR_LIMIT_W = 1500;
/** About what a beam at each end gains over a dipole. */
const BETTER_ANTENNAS_DB = 12;
/** A smaller chance is not worth naming. */
const LEAST_CHANCE = 0.05;
/** Signals that need less and less. */
const FALLBACK_SIGNALS = { cw: "CW", ft8: "FT8" };
const DAY_MIN = 1440;

/** @param {Hour} hour */
function minuteOfDay({ time }) {
  return (Date.parse(time) / 60_000) % DAY_MIN;
}

/** @param {number} minutes */
function utc(minutes) {
  return `${clock(minutes)}\u00a0UTC`;
}

/**
 * When a frequency crosses the required reliability, between one step of `ahead` and the step
 * before, in minutes from the midnight before that. It is rounded to the half hour, but never back to the time that is set.
 * @param {Day} day
 * @param {number} step
 * @param {number} row
 */
function crossing({ ahead, system }, step, row) {
  const [before, after] = [ahead[step - 1], ahead[step]];
  const [from, to] = [before, after].map((hour) => hour.frequencies[row].reliability);
  const lengthMin = (minuteOfDay(after) - minuteOfDay(before) + DAY_MIN) % DAY_MIN;
  const share = (system.required_reliability - from) / (to - from);
  const halfHours = Math.round((minuteOfDay(before) + share * lengthMin) / 30);
  const earliest = step === 1 ? Math.floor(minuteOfDay(before) / 30) + 1 : 0;
  return 30 * Math.max(halfHours, earliest);
}

/**
 * The first step from `first` on at which a frequency works, with the row of the best one.
 * @param {Day} day
 * @param {number} first
 */
function opening({ ahead, system }, first) {
  const step = ahead.findIndex(
    (hour, step) => step >= first && best(hour).reliability >= system.required_reliability,
  );
  if (step < 0) return undefined;
  const choice = best(ahead[step]);
  return { step, row: ahead[step].frequencies.indexOf(choice), mhz: choice.frequency_mhz };
}

/** @param {Day} day Whose first step is open. */
function whileOpen(day) {
  const { ahead, system } = day;
  const works = (/** @type {Frequency} */ one) => one.reliability >= system.required_reliability;
  const choice = best(ahead[0]);
  const row = ahead[0].frequencies.indexOf(choice);
  const lead = `Use ${channelName(choice.frequency_mhz)} at ${utc(minuteOfDay(ahead[0]))}: it works ${percent(choice.reliability)} of the time.`;
  const closes = ahead.findIndex((hour) => !works(hour.frequencies[row]));
  if (closes < 0) return { lead, next: "It stays open round the clock." };
  const untilMin = crossing(day, closes, row);
  const lasting = `It stays open until about ${utc(untilMin)}.`;
  const next = opening(day, closes);
  if (!next) return { lead, next: `${lasting} Nothing dependable follows it.` };
  const isWaiting = !works(ahead[next.step - 1].frequencies[next.row]);
  const fromMin = isWaiting ? crossing(day, next.step, next.row) : untilMin;
  const then =
    next.step > closes || fromMin > untilMin
      ? `The next opening is on ${shortName(next.mhz)}, at about ${utc(fromMin)}.`
      : `Then move to ${shortName(next.mhz)}.`;
  return { lead, next: `${lasting} ${then}` };
}

/** @param {Day} day Whose first step is closed. */
function whenToWait(day) {
  const next = opening(day, 1);
  if (next) {
    const fromMin = crossing(day, next.step, next.row);
    return `The next opening is on ${shortName(next.mhz)}, at about ${utc(fromMin)}.`;
  }
  const bests = day.ahead.map(best);
  const chances = bests.map((one) => one.reliability);
  const step = chances.indexOf(Math.max(...chances));
  if (step === 0 || chances[step] < LEAST_CHANCE) return "Waiting will not help.";
  return `The best chance in 24 hours is ${percent(chances[step])}, on ${shortName(bests[step].frequency_mhz)} at ${utc(minuteOfDay(day.ahead[step]))}.`;
}

/**
 * What would open the circuit at the time that is set.
 * @param {Day} day
 * @param {State} state
 * @param {AbortSignal} signal
 */
async function remedies({ ahead: [now], system, request }, state, signal) {
  const found = [];
  for (const [name, label] of Object.entries(FALLBACK_SIGNALS)) {
    if (name === state.signal) continue;
    const link = await answer("link", { ...request, time: now.time, signal: name }, signal);
    const choice = best({ ...link, time: now.time });
    if (choice.reliability < system.required_reliability) continue;
    found.push(`${label} on ${shortName(choice.frequency_mhz)}`);
    break;
  }
  const powersW = now.frequencies.map((one) => one.required_power_w ?? Infinity);
  const leastW = Math.min(...powersW);
  const where = shortName(now.frequencies[powersW.indexOf(leastW)].frequency_mhz);
  const shortDb = 10 * Math.log10(leastW / system.power_w);
  if (leastW <= AMATEUR_LIMIT_W || (system.power_w > AMATEUR_LIMIT_W && shortDb <= 10)) {
    // Rounded up to two figures.
    const unitW = 10 ** (Math.floor(Math.log10(leastW)) - 1);
    found.push(`${figure(unitW * Math.ceil(leastW / unitW), 7)}\u00a0W on ${where}`);
  } else if (shortDb <= BETTER_ANTENNAS_DB) {
    found.push(`${Math.ceil(shortDb)}\u00a0dB more antenna gain on ${where}`);
  }
  if (found.length > 0) return `To get through now, try ${found.join(", or ")}.`;
  return "More power or a narrower signal would not be enough.";
}

/**
 * @param {Day} day
 * @param {State} state
 * @param {AbortSignal} signal
 * @returns {Promise<{ lead: string, next: string }>}
 */
export async function advise(day, state, signal) {
  const choice = best(day.ahead[0]);
  if (choice.reliability >= day.system.required_reliability) return whileOpen(day);
  const when = utc(minuteOfDay(day.ahead[0]));
  const lead =
    choice.reliability < LEAST_CHANCE
      ? `The circuit is closed at ${when}.`
      : `Nothing is dependable at ${when}: ${channelName(choice.frequency_mhz)} works ${percent(choice.reliability)} of the time.`;
  return { lead, next: `${whenToWait(day)} ${await remedies(day, state, signal)}` };
}
