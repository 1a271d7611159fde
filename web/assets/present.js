// The settings for the present moment.

import { answer } from "./answers.js";
import { EVERYDAY } from "./state.js";

/** If the server has the present drivers, the settings leave them to it. */
export async function presentTime() {
  const now = new Date().toISOString();
  const [date, time] = [now.slice(0, 10), now.slice(11, 16)];
  const request = { tx: EVERYDAY.tx, rx: EVERYDAY.rx, time: `${date}T${time}Z` };
  // If the server is out of reach, the requests that follow will say so.
  const sky = await answer("sky", request, new AbortController().signal).catch(() => undefined);
  const hasDrivers = Boolean(sky?.conditions?.f107);
  return { hasDrivers, settings: { date, time, ...(hasDrivers && { f107: "", kp: "", by: "" }) } };
}
