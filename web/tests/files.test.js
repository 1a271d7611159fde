// The views that take a user's files: lists of sites, and antenna patterns.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import {
  assertUsable,
  drawn,
  drop,
  openView,
  settings,
  settled,
  startBrowser,
  startServer,
  visit,
  words,
} from "./harness.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

const MARKUP = "<img src=x onerror=alert(1)>&amp;</text><script>";
const FORMULA = "=SUM(1+1)*cmd|x!A0";
const NEC = readFileSync(new URL("../../tests/data/antennas/dipole.out", import.meta.url));

/** @param {import("playwright-core").BrowserContextOptions} [options] */
async function open(hash = "", options = {}) {
  const opened = await visit(browser, server.url + hash, options);
  await settled(opened.page);
  return opened;
}

/**
 * @param {Page} page
 * @param {string} list
 */
async function paste(page, list) {
  await openView(page, "Sites");
  await page.locator("#sites").fill(list);
  await page.locator("#sites").blur();
  await settled(page);
}

/** @param {Page} page */
const names = (page) => page.locator("#view td button").allTextContents();

test("a pasted list is ranked, mapped and followed by hour, and a site opens its circuit", async () => {
  const { page, close } = await open();
  await paste(
    page,
    "name,lat,lon\nSydney,-33.9,151.2\nTypo,95,0\nRome,41.9,12.5\nHalifax,44.6,-63.6",
  );
  assert.deepEqual(await names(page), ["Rome", "Halifax", "Sydney"]);
  assert.match(await words(page, "#warnings"), /sites was left out.*95/);
  const [rome, halifax] = (await drawn(page, ".site", "cx")).map(Number).reverse();
  assert.ok(halifax < rome);
  const cells = await drawn(page, ".cell", "aria-label");
  assert.equal(cells.length, 3 * 24);
  const sure = /(\d+%)/.exec(await words(page, "#view tbody tr"))?.[1];
  assert.ok(cells.some((cell) => cell?.startsWith(`1. Rome at 15:00 UTC. ${sure} reliable`)));

  await page.getByRole("button", { name: "Rome", exact: true }).click();
  await settled(page);
  assert.deepEqual(
    [settings(page).get("rx"), settings(page).get("view")],
    ["41.9, 12.5", "forecast"],
  );
  assert.match(await words(page, "#lead"), new RegExp(`works ${sure}`));
  await close();
});

test("sites named in HTML and as a formula stay text, in the page and in its downloads", async () => {
  const { page, close } = await open("", { viewport: { width: 390, height: 900 } });
  await paste(page, `name,locator\n${MARKUP},JN61\n${FORMULA},FN84`);
  assert.deepEqual(await names(page), [MARKUP, FORMULA]);
  await page.locator(".site").last().focus();
  assert.ok((await page.locator(".tooltip:visible").innerText()).includes(MARKUP));
  assert.equal(await page.locator("main :is(img, script)").count(), 0);
  await assertUsable(page, "sites");

  const buttons = await page.locator(".downloads button").all();
  assert.equal(buttons.length, 7);
  for (const button of buttons) {
    const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
    const text = readFileSync(await download.path(), "utf8");
    const format = download.suggestedFilename().split(".")[1];
    if (format === "csv") {
      assert.ok(text.includes(FORMULA));
      assert.doesNotMatch(text, /(^|,)"?=/m);
    } else if (format === "svg") {
      assert.match(text, /&lt;img/);
      assert.doesNotMatch(text, /<img|<script/);
    } else {
      assert.ok(JSON.stringify(JSON.parse(text)).includes(MARKUP));
    }
  }
  await close();
});

test("a dropped list is read in a spreadsheet's encodings, and a workbook is refused", async () => {
  const { page, close } = await open();
  const list = (/** @type {string} */ name) => `name;lat;lon;kHz\r\n${name};47,4;8,5;14105\r\n`;
  for (const [name, bytes] of /** @type {const} */ ([
    ["Zürich", Buffer.from(list("Zürich"), "latin1")],
    ["Αθήνα", Buffer.from(`\ufeff${list("Αθήνα")}`, "utf16le")],
    ["Łódź", Buffer.from(`\ufeff${list("Łódź")}`, "utf16le").swap16()],
    ["Malmö é", Buffer.from(list("MalmÃ¶ é"), "latin1")],
    ["Tromsø", Buffer.from(`\ufeff${list("Tromsø")}`)],
  ])) {
    await drop(page, "body", "sites.csv", bytes);
    assert.deepEqual(await names(page), [name]);
    assert.match(await words(page, "#view tbody"), /14\.105 MHz/);
  }
  await drop(page, "#sites", "sites.xlsx", Buffer.from("PK\x03\x04\x14\0\0\0"));
  assert.match(await words(page, "dialog"), /sites\.xlsx is not text/);
  await page.keyboard.press("Escape");
  assert.deepEqual(await names(page), ["Tromsø"]);

  await paste(page, "name,height\nRome,12");
  assert.match(await words(page, "#sites-error"), /locator/);
  await close(400, 422);
});

test("a list's modes choose each site's signal, unless that is turned off", async () => {
  const { page, close } = await open();
  await paste(page, "name,locator,mode\nvoice,FN84,SSB\ndata,FN85,FT8");
  const gap = async () => {
    const [first, second] = (await words(page, "#view tbody")).match(/\d+(?=%)/g) ?? [];
    return Number(first) - Number(second);
  };
  assert.deepEqual(await names(page), ["data", "voice"]);
  assert.ok((await gap()) > 20);
  await page.getByLabel("The sites' signal").selectOption("set");
  await settled(page);
  assert.ok((await gap()) < 10);
  await close();
});

test("a long list outlasts a reload, and a link to it asks for it again", async () => {
  const { page, close } = await open();
  const rows = Array.from({ length: 150 }, (_, i) => `station ${i},${40 + (i % 15)},${i / 10}`);
  await paste(page, ["name,lat,lon", ...rows].join("\n"));
  assert.match(await words(page, "#view h2"), / of 150 sites open/);
  assert.ok((await drawn(page, ".site", "cx")).length > 100);
  const listed = await names(page);
  assert.equal(listed.length, 12);
  assert.ok(page.url().length < 1000);
  await page.reload();
  await settled(page);
  assert.deepEqual(await names(page), listed);

  const other = await open(new URL(page.url()).hash);
  assert.match(await words(other.page, "#sites-error"), /paste or drop a list/);
  await Promise.all([close(), other.close()]);
});

test("a dropped antenna file is drawn and used, in the band that it serves", async () => {
  const { page, close } = await open();
  await openView(page, "Antennas");
  const before = await drawn(page, ".lobe", "d");
  assert.equal(before.length, 4);
  await page.getByLabel("Band", { exact: true }).selectOption({ label: "160 m" });
  await drop(page, "#view [data-file=rx]", "<b>wire</b>.out", NEC);
  assert.equal(await words(page, "#problems"), "");
  assert.match(
    await words(page, "#view [data-file=rx]"),
    /^Receiving: <b>wire<\/b>\.out .* serves/,
  );
  assert.notEqual(await page.inputValue("#frequency"), "1.85");
  const after = await drawn(page, ".lobe", "d");
  assert.notEqual(after[2], before[2]);
  assert.notEqual(after[2], after[0]);
  await assertUsable(page, "antennas");

  for (const view of ["Ionogram", "Sites", "24 hours"]) {
    await openView(page, view);
    assert.equal(await words(page, "#problems"), "", view);
  }
  assert.ok((await drawn(page, ".cell", "fill")).length < 24 * 9);
  assert.match(await words(page, "#warnings"), /that the antenna file serves/);

  const other = await open(new URL(page.url()).hash);
  assert.match(await words(other.page, "#rx_antenna-error"), /cannot carry <b>wire/);
  await Promise.all([close(), other.close()]);
});

test("a picked file that holds no pattern is refused beside its antenna", async () => {
  const { page, close } = await open();
  await page.getByLabel("Transmitting antenna", { exact: true }).selectOption("file");
  const file = { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("a long wire") };
  await page.getByLabel("Choose the transmitting antenna's file").setInputFiles(file);
  await page.getByRole("tab", { name: "Antennas", selected: true }).waitFor();
  await settled(page);
  assert.equal(await words(page, "#tx-name"), "notes.txt");
  assert.match(await words(page, "#tx_antenna-error"), /VOACAP/);
  await close(400, 422);
});
