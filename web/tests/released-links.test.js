// A dashboard link that was saved from the first release opens as it did then.

/** @import { Opened } from "./links.js" */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { startBrowser, startServer } from "./harness.js";
import { openLink, RECORD } from "./links.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

/** @type {(Opened & { hash: string })[]} */
const released = JSON.parse(readFileSync(RECORD, "utf8"));

/**
 * A request without `paths`, which only shortens the answer.
 * @param {Opened["requests"][number]} request
 */
function meaning({ endpoint, body }) {
  return { endpoint, body: { ...body, paths: undefined } };
}

test("the record has a link that sets every parameter to other than its default", () => {
  const given = Object.fromEntries(new URLSearchParams(released[0].hash.slice(1)));
  const defaults = { ...released[released.length - 1].address, model: "auto" };
  assert.deepEqual(Object.keys(given), Object.keys(defaults));
  for (const [name, value] of Object.entries(defaults)) assert.notEqual(given[name], value, name);
});

for (const then of released) {
  test(`a released link to the ${then.address.view} view opens to the same state and requests`, async () => {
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
