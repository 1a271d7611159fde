// The lead sentences, checked by doing what they say.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { drawn, enter, settled, startBrowser, startServer, visit, words } from "./harness.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

async function open() {
  const opened = await visit(browser, server.url);
  await settled(opened.page);
  return opened;
}

/** @param {import("playwright-core").Page} page */
async function reliability(page) {
  return Number(/(\d+)% reliable/.exec(await words(page, "#now"))?.[1]);
}

/**
 * @param {string} time
 * @param {number} minutes
 */
function shifted(time, minutes) {
  return new Date(Date.parse(`2000-01-01T${time}Z`) + 60_000 * minutes).toISOString().slice(11, 16);
}

test("the band that it names is as sure as it says, and closes when it says", async () => {
  const { page, close } = await open();
  const lead = await words(page, "#lead");
  const pattern =
    /^Use (\d+) m \(([\d.]+) MHz\).* (\d+)% .* about (\S+) UTC\. Then move to (\d+) m/;
  const [, band, mhz, sure, until, successor] = pattern.exec(lead) ?? assert.fail(lead);
  await enter(page, "Frequency, MHz", `${band}m`);
  assert.equal(await page.inputValue("#band"), mhz);
  assert.equal(await reliability(page), Number(sure));
  await enter(page, "Time, UTC", shifted(until, -45));
  assert.ok((await reliability(page)) > 50);
  await enter(page, "Time, UTC", shifted(until, 45));
  assert.ok((await reliability(page)) < 50);
  await page.getByLabel("Band", { exact: true }).selectOption({ label: `${successor} m` });
  await settled(page);
  assert.ok((await reliability(page)) > 50);
  await close();
});

test("a gap before the next band opens is not passed over", async () => {
  const { page, close } = await open();
  await enter(page, "Power, W", "30");
  await enter(page, "Time, UTC", "02:00");
  const lead = await words(page, "#lead");
  const pattern = /until about (\S+) UTC\. The next opening is on (\d+) m, at about (\S+) UTC/;
  const [, until, band, from] = pattern.exec(lead) ?? assert.fail(lead);
  await enter(page, "Frequency, MHz", `${band}m`);
  await enter(page, "Time, UTC", until);
  assert.ok((await reliability(page)) < 50);
  await enter(page, "Time, UTC", shifted(from, 45));
  assert.ok((await reliability(page)) > 50);
  await close();
});

test("when nothing works, the power and the signal that it suggests open the circuit", async () => {
  const { page, close } = await open();
  await enter(page, "Power, W", "1");
  const lead = await words(page, "#lead");
  const pattern = /^Nothing is dependable.* try CW on (\d+) m, or ([\d.]+) W on (\d+) m/;
  const [, cwBand, watts, band] = pattern.exec(lead) ?? assert.fail(lead);
  await enter(page, "Frequency, MHz", `${band}m`);
  await enter(page, "Power, W", watts);
  // The power is rounded up by at most a tenth, which is 0.4 dB.
  assert.ok(Math.abs((await reliability(page)) - 51) <= 2);
  assert.match(await words(page, "#lead"), /^Use /);

  await enter(page, "Power, W", "1");
  await page.getByLabel("Signal", { exact: true }).selectOption("cw");
  await settled(page);
  assert.match(await words(page, "#lead"), new RegExp(`^Use ${cwBand} m`));
  await close();
});

test("voice is kept off 30 m, and a broadcaster is offered broadcast bands", async () => {
  const { page, close } = await open();
  const rows = async () => String(await drawn(page, ".cell", "aria-label"));
  assert.doesNotMatch(await rows(), /30\sm/);
  await page.getByLabel("Signal", { exact: true }).selectOption("cw");
  await settled(page);
  assert.match(await rows(), /30\sm/);
  await page.getByLabel("Bands").selectOption("broadcast");
  await settled(page);
  assert.match(await words(page, "#lead"), /^Use (25|22|19|16|13) m/);
  await close();
});

test("the page and the server take each band for the same frequency", async () => {
  const { page, close } = await open();
  const bands = await page
    .locator("#band optgroup option")
    .evaluateAll((all) => all.map((one) => [one.textContent, one.getAttribute("value")]));
  assert.equal(bands.length, 20);
  for (const [name, mhz] of bands) {
    const data = { antenna: "isotropic", frequency_mhz: name };
    const reply = await page.request.post(`${server.url}v1/antenna`, { data });
    assert.equal((await reply.json()).frequency_mhz, Number(mhz), String(name));
  }
  await close();
});

test("the chart has the MUF's spread, and redraws while the power is dragged", async () => {
  const { page, close } = await open();
  const [first] = await drawn(page, ".cell", "aria-label");
  const [muf, low, high] = /MUF (\S+) MHz \((\S+) to (\S+)\)/.exec(String(first))?.slice(1) ?? [];
  assert.ok(Number(low) < Number(muf) && Number(muf) < Number(high), String(first));
  assert.equal(String(await drawn(page, ".spread", "d")).split("z").length - 1, 23);

  const before = await drawn(page, ".cell", "fill");
  const slider = page.getByRole("slider", { name: "Power" });
  await slider.hover();
  await page.mouse.down();
  await slider.hover({ position: { x: 40, y: 16 } });
  await settled(page);
  assert.ok(Number(await page.inputValue("#power")) < 10);
  assert.notDeepEqual(await drawn(page, ".cell", "fill"), before);
  await page.mouse.up();
  await close();
});
