// The API browser: every operation of the server's own OpenAPI document, with examples to run.

/** @import { Schema } from "./schema.js" */
import { send } from "../api.js";
import { byId, html } from "../dom.js";
import { prose } from "./prose.js";
import { examplesOf, runner } from "./runner.js";
import { Schemas } from "./schema.js";

/**
 * @typedef {object} Media
 * @property {Schema} [schema]
 * @property {unknown} [example]
 * @property {Record<string, { summary?: string, value: unknown }>} [examples]
 */

/** @typedef {{ $ref?: string, description?: string, content?: Record<string, Media> }} Reply */

/**
 * @typedef {object} Operation
 * @property {string} operationId
 * @property {string} [summary]
 * @property {string} [description]
 * @property {{ name: string, in: string, description?: string, required?: boolean, schema?: Schema }[]} [parameters]
 * @property {{ content: Record<string, Media> }} [requestBody]
 * @property {Record<string, Reply>} responses
 */

/**
 * @typedef {object} Document
 * @property {{ version: string, description?: string }} info
 * @property {Record<string, Record<string, Operation>>} paths
 * @property {{ schemas: Record<string, Schema>, responses: Record<string, Reply> }} components
 */

/**
 * @param {Operation} operation
 * @param {Schemas} schemas
 * @param {Record<string, Reply>} replies Those that operations share.
 */
function reference({ parameters = [], requestBody, responses }, schemas, replies) {
  const inputs = [
    ...parameters.map(({ name, in: place, description, required, schema }) =>
      schemas.member(
        place === "query" ? `?${name}=` : name,
        { ...schema, description },
        required ?? false,
      ),
    ),
    ...schemas.members(requestBody?.content["application/json"]?.schema ?? {}),
  ];
  const [success, ...failures] = Object.entries(responses).map(([status, reply]) => {
    const { description, content = {} } = replies[reply.$ref?.split("/").at(-1) ?? ""] ?? reply;
    const types = html("span", { class: "hint" }, ` ${Object.keys(content).join(", ")}`);
    const row = html(
      "div",
      { class: "member" },
      html("code", {}, status),
      types,
      prose(description),
    );
    const schema = (content["application/json"] ?? content["application/problem+json"])?.schema;
    if (schema?.$ref) row.append(schemas.fold("Members", schema));
    return row;
  });
  const errors = html("details", { class: "member" }, html("summary", {}, "Errors"), ...failures);
  const outputs = failures.length > 0 ? [success, errors] : [success];
  const part = (/** @type {string} */ title, /** @type {HTMLElement[]} */ rows) =>
    rows.length > 0 ? [html("h3", {}, title), html("div", {}, ...rows)] : [];
  return html("div", { class: "column" }, ...part("Request", inputs), ...part("Answers", outputs));
}

/** @param {Document} document */
function show({ info, paths, components }) {
  const schemas = new Schemas(components.schemas);
  const traceExample = examplesOf(paths["/v1/trace"].post)[0].body;
  const introduction = html("h2", {}, `Version ${info.version}`);
  byId("operations").append(
    html("section", { class: "card" }, introduction, prose(info.description)),
  );
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const id = operation.operationId;
      const title = () => [html("span", { class: "method" }, method.toUpperCase()), path];
      const about = prose(`${operation.summary ?? ""}\n\n${operation.description ?? ""}`);
      const columns = [
        runner(path, operation, traceExample),
        reference(operation, schemas, components.responses),
      ];
      const body = [
        html("h2", {}, ...title()),
        about,
        html("div", { class: "columns" }, ...columns),
      ];
      byId("contents").append(html("a", { href: `#${id}` }, ...title()));
      byId("operations").append(html("section", { id, class: "card" }, ...body));
    }
  }
}

try {
  show(await (await send("openapi.json")).json());
  // The browser looked for the address's section before there was one.
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
} catch (error) {
  const message = `The reference could not be loaded. ${/** @type {Error} */ (error).message}`;
  byId("operations").append(html("p", { class: "card error", role: "alert" }, message));
}
