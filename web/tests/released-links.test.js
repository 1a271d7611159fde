// A dashboard link that was saved from an earlier release opens as it did then.

/** @import { Opened } from "./links.js" */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { startBrowser, startServer } from "./harness.js";
import { openLink, recordOf } from "./links.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

/**
 * A request without `paths`, which only shortens the answer, and without what an earlier answer
 * decides: an ionogram's sweep follows the MUF, and the sites that get a whole day are the best ones.
 * @param {Opened["requests"][number]} request
 */
function meaning({ endpoint, body }) {
  const { frequency_mhz, sites } = body;
  const decided = {
    frequency_mhz: Object.hasOwn(Object(frequency_mhz), "step") ? "a sweep" : frequency_mhz,
    sites: Array.isArray(sites) ? "the best" : sites,
    // A list's own modes take the place of the request's.
    signal: typeof sites === "string" && /^.*\bmode\b/.test(sites) ? "listed" : body.signal,
  };
  return { endpoint, body: { ...body, ...decided, paths: undefined } };
}

for (const release of [1, 2]) {
  /** @type {(Opened & { hash: string })[]} */
  const released = JSON.parse(readFileSync(recordOf(release), "utf8"));

  test(`the record of 0.${release} has a link that sets every parameter to other than its default`, () => {
    const given = Object.fromEntries(new URLSearchParams(released[0].hash.slice(1)));
    const defaults = { ...released[released.length - 1].address, model: "auto" };
    assert.deepEqual(Object.keys(given), Object.keys(defaults));
    for (const [name, value] of Object.entries(defaults)) assert.notEqual(given[name], value, name);
  });

  for (const then of released) {
    test(`a link of 0.${release} to the ${then.address.view} view opens to the same state and requests`, async () => {
      const now = await openLink(browser, server.url, then.hash);
      assert.equal(now.problems, "");
      assert.equal(now.tab, then.tab);
      // Settings that were added since are free.
      assert.deepEqual(now.address, { ...now.address, ...then.address });
      assert.deepEqual(now.fields, { ...now.fields, ...then.fields });
      assert.ok(then.requests.length >= 3);
      for (const request of then.requests) {
        assert.ok(
          now.requests.some((sent) => isDeepStrictEqual(meaning(sent), meaning(request))),
          `${JSON.stringify(request)} is not among ${JSON.stringify(now.requests)}`,
        );
      }
    });
  }
}
