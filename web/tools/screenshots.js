// Pictures of every view and preset, in light and dark and at both widths, in web/screenshots/.
// The space weather in them is invented.
// Arguments narrow them down: `npm run screenshots -- 1440-light`.

import { feedFlags, PRESENT } from "../tests/feeds.js";
import { openView, settled, startBrowser, startServer, visit } from "../tests/harness.js";

const LOOKS = /** @type {const} */ ([
  [1440, "light"],
  [1440, "dark"],
  [390, "light"],
  [390, "dark"],
]);

const wanted = process.argv.slice(2);
const [server, browser] = await Promise.all([startServer(...feedFlags()), startBrowser()]);
for (const [width, colorScheme] of LOOKS) {
  const look = `${width}-${colorScheme}`;
  if (wanted.length > 0 && !wanted.includes(look)) continue;
  const { page, close } = await visit(browser, `${server.url}docs`, {
    viewport: { width, height: 900 },
    colorScheme,
  });
  await page.clock.setFixedTime(PRESENT);
  await page.goto(server.url);
  const save = (/** @type {string} */ name, fullPage = true) => {
    const path = `screenshots/${look}-${name.toLowerCase().replace(/\W+/g, "-")}.png`;
    return page.screenshot({ path, fullPage, animations: "disabled" });
  };
  await settled(page);
  for (const view of await page.getByRole("tab").allTextContents()) {
    await openView(page, view);
    await save(view);
  }
  await openView(page, "Rays");
  for (const preset of (await page.locator("#presets button").all()).slice(1)) {
    await preset.click();
    await settled(page);
    await save(await preset.innerText());
  }
  await page.getByRole("link", { name: "API" }).click();
  await page.getByRole("button", { name: "Run" }).first().click();
  await page.locator("pre").waitFor();
  await save("api", false);
  await close();
}
await browser.close();
server.stop();
