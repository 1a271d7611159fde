// The form that edits an operation's example, sends it and shows the answer.

/** @import { Operation } from "./main.js" */
import { curl, post, send } from "../api.js";
import { button, html } from "../dom.js";
import { copyButton } from "../exports.js";

const MOST_CHARACTERS = 30_000;

/**
 * Indented JSON in which short objects and lists of numbers stay on one line.
 * @param {unknown} value
 * @returns {string}
 */
function tidy(value, indent = "") {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const list = Array.isArray(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value).map(
    ([name, one]) => (list ? "" : `${JSON.stringify(name)}: `) + tidy(one, inner),
  );
  const [open, close] = list ? "[]" : "{}";
  const line = parts.join(", ");
  const flat = list && value.every((one) => typeof one === "number");
  if (flat || (indent && line.length < 48 && !line.includes("\n"))) return open + line + close;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/**
 * The label and body of each example.
 * @param {Operation} operation
 */
export function examplesOf(operation) {
  return Object.entries(operation.requestBody?.content ?? {}).flatMap(([type, media]) => {
    const named = Object.entries(media.examples ?? { Example: { value: media.example } });
    return named
      .filter(([, { value }]) => value !== undefined)
      .map(([name, { summary, value }]) => ({
        label: summary || name,
        body: type.includes("json") ? tidy(value) : String(value),
      }));
  });
}

/** @param {Response} response */
async function display(response) {
  const type = response.headers.get("Content-Type") ?? "";
  const blob = await response.blob();
  const href = URL.createObjectURL(blob);
  const save = html(
    "a",
    { href, download: "answer" },
    `Save the answer (${(blob.size / 1000).toFixed(1)} kB)`,
  );
  if (type.includes("svg"))
    return [html("img", { src: href, alt: "The figure that came back" }), save];
  const text = type.includes("json") ? tidy(JSON.parse(await blob.text())) : await blob.text();
  const shown = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n…` : text;
  return [html("pre", { tabindex: 0 }, shown), save];
}

/**
 * @param {string} path
 * @param {Operation} operation
 * @param {string} traceExample Run to get an environment id where one is needed and none is given.
 */
export function runner(path, operation, traceExample) {
  const examples = examplesOf(operation);
  const editor =
    operation.requestBody &&
    html("textarea", { "aria-label": "Request body", spellcheck: "false" });
  const chooser = html("select", {}, ...examples.map(({ label }) => html("option", {}, label)));
  const load = () => {
    if (!editor) return;
    editor.value = examples[chooser.selectedIndex]?.body ?? "";
    editor.rows = Math.min(22, editor.value.split("\n").length + 1);
  };
  chooser.addEventListener("change", load);
  load();

  const parameters = (operation.parameters ?? []).map((parameter) => {
    const options = parameter.schema?.enum?.map((value) => html("option", {}, String(value)));
    const input = options
      ? html("select", {}, ...options)
      : html("input", { placeholder: parameter.name === "id" ? "blank: fit one now" : "" });
    return { ...parameter, input };
  });
  const address = () => {
    const given = parameters.filter((one) => one.in === "query" && one.input.value);
    const query = String(new URLSearchParams(given.map(({ name, input }) => [name, input.value])));
    const value = (/** @type {string} */ name) =>
      parameters.find((one) => one.name === name)?.input.value.trim();
    const filled = path
      .slice(1)
      .replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(value(name) ?? ""));
    return query ? `${filled}?${query}` : filled;
  };

  const status = html("span", { role: "status" });
  const output = html("div", { class: "column" });
  let running = new AbortController();
  const run = async () => {
    running.abort();
    const { signal } = (running = new AbortController());
    status.className = "";
    status.textContent = "Running…";
    try {
      const id = parameters.find((one) => one.name === "id")?.input;
      if (id && !id.value) {
        const traced = await post("v1/trace", JSON.parse(traceExample), signal);
        id.value = (await traced.json()).environment.id;
      }
      const startedMs = performance.now();
      const response = await send(address(), editor?.value, signal);
      const elapsedMs = Math.round(performance.now() - startedMs);
      const shown = await display(response);
      URL.revokeObjectURL(output.querySelector("a")?.href ?? "");
      output.replaceChildren(...shown);
      status.textContent = `Status ${response.status} in ${elapsedMs} ms`;
      status.className = response.ok ? "" : "error";
    } catch (error) {
      if (signal.aborted) return;
      status.textContent = /** @type {Error} */ (error).message;
      status.className = "error";
    }
  };

  const settings = parameters.map(({ name, input }) => html("label", {}, name, input));
  if (examples.length > 1) settings.unshift(html("label", {}, "Example", chooser));
  const copy = copyButton("Copy as curl", () => curl(address(), editor?.value));
  return html(
    "div",
    { class: "column" },
    html("h3", {}, "Try it"),
    ...(settings.length > 0 ? [html("div", { class: "actions" }, ...settings)] : []),
    ...(editor ? [editor] : []),
    html("div", { class: "actions" }, button("Run", run, { class: "primary" }), copy, status),
    output,
  );
}
