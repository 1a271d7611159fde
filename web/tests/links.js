// What the dashboard does with a link.

/** @import { Browser } from "playwright-core" */
import { settled, visit } from "./harness.js";

/** @param {number} release The minor version, such as 2 for 0.2. */
export function recordOf(release) {
  return new URL(`../../tests/data/release_${release}/links.json`, import.meta.url);
}

/** The requests that the settings alone decide. A fan of rays depends on the link's answer too. */
const ROUTE = /\/v1\/(sky|link|forecast|coverage|network|antenna)$/;

/**
 * @typedef {object} Opened
 * @property {Record<string, string>} address The settings that the page writes back.
 * @property {Record<string, string>} fields What the form shows for each of those.
 * @property {string | null} tab The id of the open tab.
 * @property {string} problems
 * @property {{ endpoint: string, body: Record<string, unknown> }[]} requests
 */

/**
 * @param {Browser} browser
 * @param {string} serverUrl
 * @param {string} hash
 * @returns {Promise<Opened>}
 */
export async function openLink(browser, serverUrl, hash) {
  // Starting elsewhere lets the listener see the dashboard's first requests.
  const { page, close } = await visit(browser, `${serverUrl}docs`);
  /** @type {Opened["requests"]} */
  const requests = [];
  page.on("request", (request) => {
    const endpoint = ROUTE.exec(new URL(request.url()).pathname)?.[1];
    if (endpoint) requests.push({ endpoint, body: request.postDataJSON() });
  });
  // A day's forecast the long way round is slow, and only its request matters here.
  await page.route("**/v1/forecast", (route) =>
    route.continue({ postData: { ...route.request().postDataJSON(), path: "short" } }),
  );
  await page.goto(serverUrl + hash);
  await settled(page);
  const address = Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
  const fields = await page.locator("#planner").evaluate((form, names) => {
    const { elements } = /** @type {HTMLFormElement} */ (form);
    const named = names.map((name) => [name, elements.namedItem(name)]);
    return Object.fromEntries(
      named.flatMap(([name, field]) =>
        field ? [[name, /** @type {HTMLInputElement} */ (field).value]] : [],
      ),
    );
  }, Object.keys(address));
  const tab = await page.getByRole("tab", { selected: true }).getAttribute("id");
  const problems = await page.innerText("#problems");
  await close();
  return { address, fields, tab, problems, requests };
}
