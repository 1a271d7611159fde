// JSON Schemas as lists of members that unfold.

import { html } from "../dom.js";
import { prose } from "./prose.js";

/**
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {string | string[]} [type]
 * @property {string} [description]
 * @property {unknown[]} [enum]
 * @property {number} [minimum]
 * @property {number} [maximum]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [anyOf]
 * @property {Schema[]} [allOf]
 */

/** Lists of lists may be recursive. */
const DEEPEST_LIST = 2;

export class Schemas {
  #named;

  /** @param {Record<string, Schema>} named */
  constructor(named) {
    this.#named = named;
  }

  /**
   * A schema and all that it refers to or may be instead, outermost first.
   * @param {Schema} schema
   * @returns {Schema[]}
   */
  #forms(schema) {
    const target = schema.$ref ? [this.#named[schema.$ref.split("/").at(-1) ?? ""]] : [];
    const inner = [
      ...target,
      ...(schema.oneOf ?? []),
      ...(schema.anyOf ?? []),
      // Beside members of its own, `allOf` says only which of them are needed.
      ...(schema.properties ? [] : (schema.allOf ?? [])),
    ];
    return [schema, ...inner.flatMap((one) => this.#forms(one))];
  }

  /**
   * @param {Schema} schema
   * @returns {string}
   */
  #kind(schema, depth = 0) {
    const kinds = this.#forms(schema).flatMap((form) => {
      if (form.enum) return form.enum.map((value) => JSON.stringify(value));
      if (form.items)
        return depth < DEEPEST_LIST ? `list of (${this.#kind(form.items, depth + 1)})` : "list";
      const bounded = form.minimum !== undefined && form.maximum !== undefined;
      const types = [form.type ?? []].flat().filter((type) => type !== "null");
      return types.map((type) =>
        bounded ? `${type} from ${form.minimum} to ${form.maximum}` : type,
      );
    });
    return [...new Set(kinds)].join(" | ").replace(/\((\w+)\)/g, "$1");
  }

  /**
   * The objects that a value, or an entry of it, may be.
   * @param {Schema} schema
   * @returns {Schema[]}
   */
  #objects(schema, depth = 0) {
    return this.#forms(schema).flatMap((form) => {
      if (form.items && depth < DEEPEST_LIST) return this.#objects(form.items, depth + 1);
      return form.properties ? [form] : [];
    });
  }

  /** @param {Schema} schema */
  members(schema) {
    const objects = this.#objects(schema);
    const forms = this.#forms(schema);
    const alternatives = objects.length > 1 && !forms.some((form) => form.allOf);
    return objects.flatMap(({ properties = {}, required = [] }, index) => [
      ...(alternatives ? [html("p", { class: "hint" }, index ? "or:" : "Either:")] : []),
      ...Object.entries(properties).map(([name, one]) =>
        this.member(name, one, required.includes(name)),
      ),
    ]);
  }

  /**
   * @param {string} name
   * @param {Schema} schema
   * @param {boolean} required
   * @returns {HTMLElement}
   */
  member(name, schema, required) {
    const forms = this.#forms(schema);
    const facts = [this.#kind(schema), required && "required"];
    const row = html(
      "div",
      { class: "member" },
      html("code", {}, name),
      html("span", { class: "hint" }, ` ${facts.filter(Boolean).join(", ")}`),
      prose(forms.find((form) => form.description)?.description),
    );
    if (this.#objects(schema).length > 0) row.append(this.fold("Members", schema));
    return row;
  }

  /**
   * The members are built on opening, since the whole tree would be large.
   * @param {string} label
   * @param {Schema} schema
   */
  fold(label, schema) {
    const details = html("details", {}, html("summary", {}, label));
    details.addEventListener("toggle", () => details.append(...this.members(schema)), {
      once: true,
    });
    return details;
  }
}
