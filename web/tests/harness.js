// A real server on a free loopback port, and headless Chromium pointed at it.

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

const BINARY =
  process.env.HFRAY_BINARY ?? fileURLToPath(new URL("../../target/release/hfray", import.meta.url));
const PATIENCE_MS = 120_000;

/** @param {string[]} flags */
export async function startServer(...flags) {
  const listen = ["--listen", "127.0.0.1:0", "--log-format", "json"];
  const child = spawn(BINARY, ["serve", ...listen, ...flags], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const stop = () => child.kill("SIGKILL");
  process.on("exit", stop);
  await once(child, "spawn");
  const said = [];
  for await (const line of createInterface({ input: child.stderr })) {
    const address = /127\.0\.0\.1:[1-9]\d*/.exec(line)?.[0];
    if (address) {
      setImmediate(() => child.stderr.resume());
      return { url: `http://${address}/`, stop };
    }
    said.push(line);
  }
  throw new Error(`the server did not start:\n${said.join("\n")}`);
}

export function startBrowser() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}

/**
 * Opens a page in a fresh profile. Closing it fails the test if anything was logged as an error or
 * was asked of another host.
 * @param {Browser} browser
 * @param {string} url
 * @param {BrowserContextOptions} options
 */
export async function visit(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("console", (message) => {
    if (message.type() === "error") faults.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin)
      faults.push(`asked for ${request.url()}`);
  });
  await page.goto(url);

  /** @param {number[]} refusals The statuses that the test provoked, which Chromium logs. */
  const close = async (...refusals) => {
    await context.close();
    const provoked = (/** @type {string} */ fault) =>
      refusals.some((status) => fault.includes(`a status of ${status}`));
    assert.deepEqual(
      faults.filter((fault) => !provoked(fault)),
      [],
    );
  };
  return { page, close };
}

/**
 * Waits until the dashboard has all its answers.
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator("#lead[aria-busy]").waitFor({ state: "attached" });
  await page.locator("#busy:empty").waitFor({ state: "attached" });
}

/**
 * Types into a field, as a person would, and waits for the outcome.
 * @param {Page} page
 * @param {string} label
 * @param {string} text
 */
export async function enter(page, label, text) {
  const field = page.getByRole("textbox", { name: label, exact: true });
  await field.fill(text);
  await field.press("Enter");
  await settled(page);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export async function openView(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

/**
 * An attribute of every mark that matches.
 * @param {Page} page
 * @param {string} selector
 * @param {string} name
 */
export function drawn(page, selector, name) {
  return page
    .locator(`#view .chart ${selector}`)
    .evaluateAll((all, name) => all.map((one) => one.getAttribute(name)), name);
}

/**
 * An element's text, with plain spaces for those that do not break.
 * @param {Page} page
 * @param {string} selector
 */
export async function words(page, selector) {
  return (await page.innerText(selector)).replace(/\s+/g, " ");
}

/** @param {Page} page */
export function settings(page) {
  return new URLSearchParams(new URL(page.url()).hash.slice(1));
}

/**
 * Fails if the page is wider than its window, or breaks one of axe's accessibility rules.
 * @param {Page} page
 * @param {string} what
 */
export async function assertUsable(page, what) {
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(width, page.viewportSize()?.width, what);
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const audit = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run({ preload: false })"));
  assert.deepEqual(
    audit.violations.map(({ id, nodes }) => `${what}: ${id}: ${nodes[0].html}`),
    [],
  );
}

/**
 * Drops a file on an element, and waits for the page to take it or refuse it.
 * @param {Page} page
 * @param {string} selector
 * @param {string} name
 * @param {Buffer} content
 */
export async function drop(page, selector, name, content) {
  const before = page.url();
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    { name, bytes: [...content] },
  );
  await page.dispatchEvent(selector, "drop", { dataTransfer });
  while (page.url() === before && !(await page.isVisible("dialog"))) await page.waitForTimeout(20);
  await settled(page);
}
