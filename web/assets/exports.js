// "Copy as curl" and the downloads.

import { curl, post } from "./api.js";
import { ask, button, html } from "./dom.js";

/**
 * A request behind a view, and the forms that its answer comes in.
 * @typedef {{ name: string, request: object, formats: (keyof typeof FORMATS)[], label?: string }} Source
 */

const FORMATS = { svg: "SVG", csv: "CSV", geojson: "GeoJSON", json: "JSON" };
const NOTICE_MS = 1500;

/**
 * A button that copies some text, or shows it where the browser withholds the clipboard, as it
 * does over plain HTTP.
 * @param {string} label
 * @param {() => string} text
 */
export function copyButton(label, text) {
  return button(label, async (element) => {
    try {
      await navigator.clipboard.writeText(text());
      element.textContent = "Copied";
      setTimeout(() => (element.textContent = label), NOTICE_MS);
    } catch {
      const box = html("textarea", { rows: 8, readonly: "", "aria-label": "Text to copy" }, text());
      void ask(label, "Done", box);
      box.select();
    }
  });
}

/**
 * @param {Source} source
 * @param {keyof typeof FORMATS} format
 * @param {HTMLButtonElement} element
 */
async function download({ name, request }, format, element) {
  element.textContent = `${FORMATS[format]}…`;
  try {
    const response = await post(`v1/${name}?format=${format}`, request);
    const href = URL.createObjectURL(await response.blob());
    html("a", { href, download: `hfray-${name}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    void ask("The download failed", "Close", html("p", {}, /** @type {Error} */ (error).message));
  }
  element.textContent = FORMATS[format];
}

/** @param {Source[]} sources */
export function exportButtons(sources) {
  const command = () =>
    sources.map(({ name, request }) => curl(`v1/${name}`, JSON.stringify(request))).join("\n");
  const downloads = sources.map((source) => {
    const label = `Download ${source.label ?? ""}`.trim();
    const buttons = source.formats.map((format) =>
      button(FORMATS[format], (element) => download(source, format, element)),
    );
    return html(
      "span",
      { class: "downloads", role: "group", "aria-label": label },
      label,
      ...buttons,
    );
  });
  return [
    copyButton("Copy as curl", command),
    copyButton("Copy link", () => location.href),
    ...downloads,
  ];
}
