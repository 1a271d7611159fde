// Records how release 0.2 opens its links, for tests/released-links.test.js:
//
//     HFRAY_BINARY=PATH/TO/ITS/hfray node tools/record-links.js

import { readFileSync, writeFileSync } from "node:fs";
import { startBrowser, startServer } from "../tests/harness.js";
import { openLink, recordOf } from "../tests/links.js";

const BEAM = readFileSync(new URL("../../tests/data/antennas/beam.11", import.meta.url), "utf8");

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
  bands: "broadcast",
  day: "average",
  xray: "M1",
  protons: "2",
  view: "coverage",
  pick: "tx",
  metric: "snr",
  model_b: "global",
  smoothing_b: "akp",
  sites: "name,locator,mode\nOslo,JO59,CW\nRome,JN61,CW",
  site_signal: "set",
  tx_file: BEAM,
  tx_name: "tx.11",
  rx_file: BEAM,
  rx_name: "rx.11",
};
const NO_FILES = { tx_file: "", tx_name: "", rx_file: "", rx_name: "" };
const SHORT_PATH = { ...EVERYTHING, ...NO_FILES, path: "short", tx_antenna: "end_fed", by: "" };
const LINKS = [
  EVERYTHING,
  { ...SHORT_PATH, view: "forecast", day: "today", bands: "amateur", frequency: "40m" },
  { ...SHORT_PATH, view: "sites", site_signal: "listed" },
  { ...SHORT_PATH, view: "antennas", tx_antenna: "file", tx_file: BEAM, tx_name: "tx.11" },
  // A link that was cut short relies on the defaults.
  { rx: "44, -90", model: "global" },
];

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
const lines = [];
for (const link of LINKS) {
  const hash = `#${new URLSearchParams(link)}`;
  lines.push(JSON.stringify({ hash, ...(await openLink(browser, server.url, hash)) }));
}
writeFileSync(recordOf(2), `[\n${lines.join(",\n")}\n]\n`);
await browser.close();
server.stop();
