// Records how the first release opens its links, for tests/released-links.test.js:
//
//     HFRAY_BINARY=PATH/TO/THE/FIRST/hfray node tools/record-links.js

import { writeFileSync } from "node:fs";
import { startBrowser, startServer } from "../tests/harness.js";
import { openLink, RECORD } from "../tests/links.js";

/** Every parameter that a link could hold, none at its default. */
const EVERYTHING = {
  tx: "50.5N 11E",
  rx: "JN88",
  path: "long",
  date: "2024-03-20",
  time: "1230",
  f107: "142,5",
  kp: "3-",
  by: "-",
  frequency: "7.1",
  power: "250",
  signal: "ft8",
  noise: "quiet_rural",
  tx_antenna: "dipole",
  tx_height: "12.5",
  rx_antenna: "yagi",
  rx_height: "21",
  model: "global",
  smoothing: "spline",
  radius: "1000",
  view: "coverage",
  pick: "tx",
  metric: "snr",
  model_b: "global",
  smoothing_b: "akp",
};
const SHORT_PATH = { ...EVERYTHING, path: "short", tx_antenna: "vertical", by: "" };
const LINKS = [
  EVERYTHING,
  ...["compare", "ground", "forecast", "ionogram"].map((view) => ({ ...SHORT_PATH, view })),
  // A link that was cut short relies on the defaults.
  { rx: "44, -90", model: "global" },
];

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
const lines = [];
for (const link of LINKS) {
  const hash = `#${new URLSearchParams(link)}`;
  lines.push(JSON.stringify({ hash, ...(await openLink(browser, server.url, hash)) }));
}
writeFileSync(RECORD, `[\n${lines.join(",\n")}\n]\n`);
await browser.close();
server.stop();
