// The little Markdown that the API's descriptions use: paragraphs, lists and code.

import { html, withCode } from "../dom.js";

export function prose(markdown = "") {
  const blocks = markdown.split(/\n\s*\n|\n(?=- )/).filter((block) => block.trim());
  const elements = blocks.map((block) =>
    block.startsWith("- ")
      ? html("ul", {}, html("li", {}, ...withCode(block.slice(2))))
      : html("p", {}, ...withCode(block)),
  );
  return html("div", { class: "prose" }, ...elements);
}
