// The dashboard on a server that has space weather and ionosondes.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  assertUsable,
  drawn,
  enter,
  settled,
  startBrowser,
  startServer,
  visit,
  words,
} from "./harness.js";
import { feedFlags, PRESENT } from "./feeds.js";

const [server, browser] = await Promise.all([startServer(...feedFlags()), startBrowser()]);
after(() => browser.close().then(server.stop));

/** @param {import("playwright-core").BrowserContextOptions} [options] */
async function open(options, present = PRESENT) {
  const { page, close } = await visit(browser, `${server.url}docs`, options);
  await page.clock.setFixedTime(present);
  await page.goto(server.url);
  await settled(page);
  return { page, close };
}

/** @param {import("playwright-core").Page} page */
async function outcome(page) {
  const text = await words(page, "#now");
  const number = (/** @type {RegExp} */ pattern) =>
    Number(pattern.exec(text)?.[1].replace("−", "-"));
  return { snrDb: number(/\(SNR\) (\S+) dB/), mufMhz: number(/\(MUF\) is (\S+) MHz/) };
}

test("it opens at the present, with the conditions, their ages and the ionosondes", async () => {
  for (const [width, colorScheme] of /** @type {const} */ ([
    [390, "dark"],
    [1440, "light"],
  ])) {
    const { page, close } = await open({ viewport: { width, height: 900 }, colorScheme });
    const fields = ["date", "time", "f107", "kp"].map((id) => page.inputValue(`#${id}`));
    assert.deepEqual(await Promise.all(fields), ["2024-03-20", "12:20", "", ""]);
    const strip = await words(page, "#drivers");
    for (const part of [
      "flux 140 · measured",
      "Kp 3 · 12–15 UTC",
      "By negative · 4 min old",
      "C2.5 · 3 min old",
      "pfu 0.4 · 10 min old",
      "4 stations · newest 5 min old",
    ])
      assert.ok(strip.includes(part), `${part} is not in ${strip}`);
    assert.equal(await page.locator("#map .sonde").count(), 4);
    assert.equal(await page.locator("#map .sonde.stale").count(), 1);
    await page.getByRole("img", { name: /at 41.9, 12.5; foF2 7 MHz.* 5 min old/ }).waitFor();
    assert.equal(await words(page, "#warnings"), "");
    await assertUsable(page, "conditions");
    await close();
  }
});

test("before its records begin, it opens on the example's own date", async () => {
  const { page, close } = await open({}, new Date("2020-01-01T00:00Z"));
  assert.equal(await page.inputValue("#date"), "2025-03-15");
  assert.equal(await words(page, "#problems"), "");
  await close();
});

test("the average day does without the soundings, which lower today's MUF", async () => {
  const { page, close } = await open();
  const chartMufMhz = async (/** @type {string} */ time) => {
    const cell = (await drawn(page, ".cell", "aria-label")).find((one) => one?.includes(time));
    return Number(/MUF (\S+)/.exec(String(cell))?.[1]);
  };
  const [today, laterMhz] = [await outcome(page), await chartMufMhz("13:00")];
  assert.equal(await chartMufMhz("12:20"), today.mufMhz);
  await page.getByLabel("Average day").check();
  await settled(page);
  // The soundings are a third below the model.
  assert.ok((await outcome(page)).mufMhz > 1.15 * today.mufMhz);
  assert.ok((await chartMufMhz("13:00")) > 1.15 * laterMhz);
  assert.match(await words(page, "#drivers"), /Kp 2 · average day.* 4 stations · not used/);
  await close();
});

test("a flare and protons can be set by hand", async () => {
  const { page, close } = await open();
  const quiet = await outcome(page);
  await enter(page, "What if: flare class", "X5");
  assert.ok((await outcome(page)).snrDb < quiet.snrDb - 20);
  assert.match(await words(page, "#drivers"), /X5 · as set/);
  await enter(page, "What if: flare class", "huge");
  assert.match(await words(page, "#xray-error"), /a class such as/);

  await page.getByRole("button", { name: "Polar path in a storm" }).click();
  await settled(page);
  const polar = await outcome(page);
  await enter(page, "What if: protons, pfu", "10000");
  assert.ok((await outcome(page)).snrDb < polar.snrDb - 10);
  await close(422);
});
