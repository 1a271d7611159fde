// The clients that docs/integration.md shows, against the real server.

/** @import { paths } from "../generated/openapi.js" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import createClient from "openapi-fetch";
import { startServer } from "./harness.js";

const server = await startServer();
after(server.stop);

const PAGE = readFileSync(new URL("../../docs/integration.md", import.meta.url), "utf8");

/**
 * Runs the first example under a heading of the page.
 * @param {string} heading
 * @param {string[]} command An interpreter that reads the example from its standard input.
 */
function runExample(heading, ...[program, ...flags]) {
  const [, code] = PAGE.split(`\n## ${heading}\n`)[1].split(/^```\w*\n/m);
  const input = code.replaceAll("http://localhost:8080/", server.url);
  return execFileSync(program, flags, { input, encoding: "utf8" });
}

test("the curl example prints a table", () => {
  assert.match(runExample("curl", "sh"), /^frequency_mhz,.*\n7\.1,.*\n14\.1,.*\n21\.1,/);
});

test("the Python example prints a day's best frequencies", () => {
  assert.equal(runExample("Python", "python3").match(/Z +[\d.]+ MHz/g)?.length, 24);
});

test("the JavaScript example traces a link's strongest path to the receiver", () => {
  const [, lat, lon] =
    /lands at ([-\d.]+), ([-\d.]+)/.exec(runExample("JavaScript", "node", "--input-type=module")) ??
    [];
  assert.ok(Math.hypot(Number(lat) - 51.5, Number(lon) + 1) < 0.02, `${lat}, ${lon}`);
});

test("a client generated from openapi.yaml gets typed answers and errors", async () => {
  /** @type {import("openapi-fetch").Client<paths>} */
  const client = createClient({ baseUrl: server.url });
  const circuit = {
    tx: "FN30",
    rx: { lat: 51.5, lon: -1 },
    time: "2025-03-15T15:00:00Z",
    f107: 150,
    kp: 2,
  };

  const link = await client.POST("/v1/link", {
    body: { ...circuit, frequency_mhz: [14.1], power_kw: 0.4, tx_antenna: { type: "yagi" } },
  });
  assert.ok(link.data?.muf_mhz);
  assert.equal(link.data.system.power_w, 400);
  assert.ok(link.data.frequencies[0].paths[0].tx_gain_dbi > 0);

  const id = String(link.data.environment.id);
  const fit = await client.GET("/v1/environments/{id}", { params: { path: { id } } });
  assert.equal(fit.data?.id, id);

  const refused = await client.POST("/v1/link", { body: { ...circuit, frequency_mhz: 14200 } });
  assert.equal(refused.error?.field, "frequency_mhz");

  // @ts-expect-error A link needs its two ends, or an environment_id.
  const empty = await client.POST("/v1/link", { body: {} });
  assert.equal(empty.error?.field, "tx");

  const table = await client.POST("/v1/link", {
    params: { query: { format: "csv" } },
    body: { environment_id: id, frequency_mhz: 14.1 },
    parseAs: "text",
  });
  assert.match(table.data ?? "", /^frequency_mhz,.*\n14\.1,/);
});
