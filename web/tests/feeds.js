// Invented space weather and soundings for one moment, in the publishers' forms.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const PRESENT = new Date("2024-03-20T12:20:00Z");

/** @param {number} minutes */
const ago = (minutes) => new Date(PRESENT.getTime() - 60_000 * minutes).toISOString();

const SPACE_WEATHER = {
  "flux.json": Array.from({ length: 90 }, (_, day) => ({
    time_tag: ago(1440 * (day - 2)),
    flux: 140,
    observed: day < 2 ? "predicted" : "observed",
  })),
  "kp.json": Array.from({ length: 40 }, (_, slot) => ({
    time_tag: ago(20 + 180 * (slot - 12)),
    kp: 3,
    observed: slot < 12 ? "predicted" : "observed",
  })),
  "wind.json": [{ time_tag: ago(4), by_gsm: -5 }],
  "xrays.json": [{ time_tag: ago(3), flux: 2.5e-6, energy: "0.1-0.8nm" }],
  "protons.json": [{ time_tag: ago(10), flux: 0.4, energy: ">=10 MeV" }],
};

const SOUNDINGS = `time,lat,lon,fof2_mhz
${ago(65)},41.9,12.5,7.3
${ago(5)},41.9,12.5,7
${ago(10)},50.1,4.6,6.5
${ago(15)},46.5,16.7,6.9
${ago(200)},40.8,0.5,6.2`;

/** Writes the files, and gives the flags with which a server reads them. */
export function feedFlags() {
  const folder = mkdtempSync(join(tmpdir(), "hfray-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const write = (/** @type {string} */ name, /** @type {string} */ text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const files = Object.entries(SPACE_WEATHER).map(([name, rows]) =>
    write(name, JSON.stringify(rows)),
  );
  return ["--space-weather", files.join(","), "--ionosondes", write("soundings.csv", SOUNDINGS)];
}
