import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startBrowser, startServer, visit } from "./harness.js";

const [server, browser] = await Promise.all([startServer(), startBrowser()]);
after(() => browser.close().then(server.stop));

test("every example of every operation runs", async () => {
  const { paths } = await (await fetch(`${server.url}openapi.json`)).json();
  const { page, close } = await visit(browser, `${server.url}docs`);
  for (const { operationId } of Object.values(paths).flatMap((methods) => Object.values(methods))) {
    const section = page.locator(`section#${operationId}`);
    await section.waitFor();
    const chooser = section.getByRole("combobox", { name: "Example" });
    const examples = await chooser.locator("option").count();
    for (let index = 0; index < Math.max(1, examples); index++) {
      if (examples > 0) await chooser.selectOption({ index });
      await section.getByRole("button", { name: "Run" }).click();
      const status = section.getByRole("status").filter({ hasNotText: "Running" });
      assert.match(await status.innerText(), /^Status 200/, operationId);
    }
  }
  await close();
});

test("it shows figures, refusals and nested members", async () => {
  const { page, close } = await visit(browser, `${server.url}docs#profile`);
  const section = page.locator("section#profile");
  const run = section.getByRole("button", { name: "Run" });
  await section.getByLabel("format").selectOption("svg");
  await run.click();
  await section
    .locator("img")
    .evaluate((image) => /** @type {HTMLImageElement} */ (image).decode());

  await section.getByLabel("Request body").fill('{"at": "JN5"}');
  await run.click();
  assert.match(await section.locator("pre").innerText(), /"field": "at"/);

  await section
    .locator(".member", { hasText: /^smoothing/ })
    .getByText("Members")
    .click();
  await section.getByText("spacing_km", { exact: true }).waitFor();
  await close(422);
});
