/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import {
  assertUsable,
  drawn,
  enter,
  openView,
  settings,
  settled,
  startBrowser,
  startServer,
  visit,
} from "./harness.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

/** A one-hop circuit through the embedded model, which is quick and needs no database. */
const SHORT = "#tx=50,0&rx=45,20&date=2025-03-15&time=12:00&f107=150&kp=2&by=&frequency=14";

/**
 * @param {string} hash
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
async function open(hash, options) {
  const opened = await visit(browser, server.url + hash, options);
  await settled(opened.page);
  return opened;
}

test("it opens on an everyday circuit and its day, and every preset draws too", async () => {
  const { page, close } = await open("");
  assert.match(await page.innerText("#distance"), /^2,391 km/);
  assert.equal((await drawn(page, ".cell", "fill")).length, 24 * 9);
  for (const term of ["(MUF)", "(LUF)", "(FOT)", "(SNR)", "By, the"])
    assert.ok((await page.innerText("body")).includes(term), term);
  await openView(page, "Rays");
  const leads = new Set();
  for (const preset of await page.locator("#presets button").all()) {
    await preset.click();
    await settled(page);
    assert.equal(await page.innerText("#problems"), "");
    assert.ok((await drawn(page, ".ray", "d")).length >= 15);
    assert.match(await page.innerText("#lead"), /\d\sMHz/);
    leads.add(await page.innerText("#lead"));
  }
  assert.equal(leads.size, 5);
  assert.match(await page.innerText("#distance"), /^4,448 km/);
  await close();
});

test("moving the receiver and changing the frequency change the rays and the chart", async () => {
  const { page, close } = await open(SHORT);
  const firstRays = await drawn(page, ".ray", "d");
  assert.ok((await drawn(page, ".ray.hit", "d")).length > 0);
  await openView(page, "24 hours");
  const firstCells = await drawn(page, ".cell", "fill");

  const map = page.getByRole("group", { name: "World map" });
  await map.click({ position: { x: 330, y: 40 } });
  await settled(page);
  const [lat, lon] = (await page.inputValue("#rx")).split(",").map(Number);
  assert.ok(lat > 50 && lon > 30, `north-east of the path, not at ${lat}, ${lon}`);
  assert.notDeepEqual(await drawn(page, ".cell", "fill"), firstCells);
  await openView(page, "Rays");
  const movedRays = await drawn(page, ".ray", "d");
  assert.notDeepEqual(movedRays, firstRays);

  await enter(page, "Frequency, MHz", "55");
  assert.notDeepEqual(await drawn(page, ".ray", "d"), movedRays);
  assert.deepEqual(await drawn(page, ".ray.hit", "d"), []);
  assert.match(await page.innerText("#now"), /On 55 MHz, no ray arrives/);
  await close();
});

test("the rays that are picked out end at the receiver", async () => {
  const { page, close } = await open(SHORT);
  const [receiver] = await drawn(page, "path.solid", "transform");
  const [x, y] =
    String(receiver)
      .match(/[\d.]+/g)
      ?.map(Number) ?? [];
  const hits = await drawn(page, ".ray.hit", "d");
  assert.ok(hits.length > 0);
  for (const d of hits) {
    const [endX, endY] = String(d).split("L").at(-1)?.split(" ").map(Number) ?? [];
    assert.ok(Math.hypot(endX - x, endY - y) < 1, `ends at ${endX}, ${endY}, not ${x}, ${y}`);
  }
  await close();
});

test("a bad value shows its message beside its field, until it is mended", async () => {
  const { page, close } = await open(SHORT);
  await enter(page, "Kp", "47");
  assert.equal(await page.getAttribute("#kp", "aria-describedby"), "kp-error");
  assert.match(await page.innerText("#kp-error"), /^Kp: must be .* tenths/);
  await enter(page, "Kp", "5-");
  assert.equal(await page.locator(".error, [aria-invalid]").count(), 0);

  for (const [label, id, bad, good] of [
    ["Receiver", "rx", "JN5", "45N 20E"],
    ["Receiver", "rx", "<b>here</b>", "45,0 20,0"],
    ["Frequency, MHz", "frequency", "14200", "14"],
    ["Time, UTC", "time", "25:00", "1200"],
  ]) {
    await enter(page, label, bad);
    assert.ok(await page.isVisible(`#${id}-error`), bad);
    await enter(page, label, good);
    assert.equal(await page.innerText("#problems"), "", good);
    assert.match(await page.innerText("#distance"), /^1,596 km/);
  }
  await close(422);
});

test("warnings are shown", async () => {
  const { page, close } = await open(SHORT.replace("kp=2", "kp="));
  assert.match(await page.innerText("#warnings"), /kp.*was not given/);
  await close();
});

test("a shared link restores the view", async () => {
  const first = await open(SHORT);
  await enter(first.page, "Power, W", "5");
  await first.page.getByLabel("Signal", { exact: true }).selectOption("ft8");
  await openView(first.page, "Ionogram");
  const second = await open(new URL(first.page.url()).hash);
  const seen = async (/** @type {Page} */ page) => ({
    tab: await page.getByRole("tab", { selected: true }).innerText(),
    fields: [await page.inputValue("#power"), await page.inputValue("#signal")],
    text: await page.innerText("#summary"),
    echoes: await drawn(page, ".echo", "aria-label"),
  });
  const restored = await seen(second.page);
  assert.deepEqual(restored, await seen(first.page));
  assert.deepEqual([restored.tab, ...restored.fields], ["Ionogram", "5", "ft8"]);
  assert.ok(restored.echoes.length > 20);
  await Promise.all([first.close(), second.close()]);
});

test("a drag redraws before it ends, and a stale request is cancelled", async () => {
  const { page, close } = await open(SHORT);
  const box = await page.locator("#frequency-slider").boundingBox();
  assert.ok(box);
  const slideTo = (/** @type {number} */ part) =>
    page.mouse.move(box.x + part * box.width, box.y + box.height / 2);
  const before = await drawn(page, ".ray", "d");
  await slideTo(0.43);
  await page.mouse.down();
  await slideTo(0.2);
  await settled(page);
  assert.notDeepEqual(await drawn(page, ".ray", "d"), before);

  // The next trace is left unanswered, as if the server were slow.
  await page.route("**/v1/trace", () => {}, { times: 1 });
  const [stale] = await Promise.all([page.waitForRequest("**/v1/trace"), slideTo(0.6)]);
  assert.equal(await page.innerText("#busy"), "Working…");
  const cancelled = page.waitForEvent("requestfailed", (request) => request === stale);
  await slideTo(0.7);
  await page.mouse.up();
  await cancelled;
  await settled(page);
  assert.match(
    await page.innerText("#now"),
    new RegExp(`^On ${settings(page).get("frequency")} MHz`),
  );
  await close();
});

test("the keyboard reaches a ray's figures, a cell's rays and the ends", async () => {
  const { page, close } = await open(SHORT);
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await settled(page);
  };
  await page.getByRole("tab", { name: "Rays" }).focus();
  await press("Tab");
  assert.match(await page.innerText(".tooltip"), /Reaches the receiver/);
  await press("Shift+Tab", "ArrowLeft");
  await press("Tab", "ArrowRight", "ArrowUp", "Enter");
  assert.deepEqual(
    ["view", "time", "frequency"].map((name) => settings(page).get(name)),
    ["rays", "13:00", "16"],
  );

  await page.getByRole("button", { name: /^Receiver: drag/ }).focus();
  await press("Shift+ArrowUp");
  assert.ok(parseFloat(await page.inputValue("#rx")) > 46);
  await close();
});

test("each view's curl command and downloads work", async () => {
  const { page, close } = await open(`${SHORT}&radius=1000`, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const starts = {
    svg: /^<svg/,
    csv: /^\w+,\w+,/,
    geojson: /^\{"type":"FeatureCollection"/,
    json: /^\{/,
  };
  for (const view of await page.getByRole("tab").allTextContents()) {
    await openView(page, view);
    await page.getByRole("button", { name: "Copy as curl" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const printed = execFileSync("sh", ["-c", command], {
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: 1e8,
    });
    assert.ok(printed.includes('"warnings"') && !printed.includes('"detail"'), command);

    const buttons = await page.locator(".downloads button").all();
    assert.ok(buttons.length >= 2);
    for (const button of buttons) {
      const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
      const format = /** @type {keyof typeof starts} */ (
        download.suggestedFilename().split(".")[1]
      );
      assert.match(readFileSync(await download.path(), "utf8").slice(0, 99), starts[format]);
    }
  }
  await close();
});

for (const [width, colorScheme] of /** @type {const} */ ([
  [390, "dark"],
  [390, "light"],
  [1440, "dark"],
  [1440, "light"],
])) {
  test(`every view fits ${width} px and passes the accessibility rules in ${colorScheme}`, async () => {
    const { page, close } = await open(`${SHORT}&radius=1000`, {
      viewport: { width, height: 900 },
      colorScheme,
    });
    for (const view of await page.getByRole("tab").allTextContents()) {
      await openView(page, view);
      await assertUsable(page, view);
    }
    await close();
  });
}

for (const width of [390, 1440]) {
  test(`at ${width} px no label covers an echo, another label or the coverage map`, async () => {
    const { page, close } = await open(`${SHORT}&view=ionogram`, {
      viewport: { width, height: 900 },
    });
    const boxes = (/** @type {string} */ selector) =>
      page
        .locator(`#view .chart ${selector}`)
        .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    const overlap = (/** @type {DOMRect} */ a, /** @type {DOMRect} */ b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const [names, echoes] = [await boxes("text.note"), await boxes(".echo")];
    assert.ok(names.length >= 4);
    assert.ok(!names.some((name) => [...names, ...echoes].some((other) => overlap(name, other))));

    await openView(page, "Coverage");
    const [[disc], labels] = [await boxes("canvas"), await boxes("text")];
    assert.ok(disc.width >= Math.min(0.8 * width, 640) && labels.length >= 8);
    assert.ok(!labels.some((label) => [...labels, disc].some((other) => overlap(label, other))));
    await close();
  });
}

test("under a path prefix, it asks for the key until it gets the right one", async (context) => {
  const guarded = await startServer("--path-prefix", "/radio/hf", "--api-keys", "sesame");
  context.after(guarded.stop);
  const { page, close } = await visit(browser, `${guarded.url}radio/hf${SHORT}`);
  const give = async (/** @type {string} */ key) => {
    await page.getByLabel("API key").fill(key);
    await page.keyboard.press("Enter");
  };
  await give("barley");
  await page.getByText("That key was not accepted").waitFor();
  await give("sesame");
  await settled(page);
  assert.ok((await drawn(page, ".ray.hit", "d")).length > 0);
  assert.ok(!page.url().includes("sesame"));
  await page.getByRole("link", { name: "API" }).click();
  await page.locator("#profile").getByRole("button", { name: "Run" }).click();
  await page.getByText("Status 200").waitFor();
  await close(401);
});

test("the pages allow nothing inline and no other host", async () => {
  for (const path of ["", "docs"]) {
    const { headers } = await fetch(server.url + path);
    const policy = String(headers.get("Content-Security-Policy"));
    assert.match(policy, /^default-src 'none'/);
    assert.doesNotMatch(policy, /unsafe|http|\*/);
    const again = await fetch(server.url + path, {
      headers: { "If-None-Match": String(headers.get("ETag")) },
    });
    assert.equal(again.status, 304);
  }
});
