// The HTTP client: keys, errors and retries. Copy this file to start a client of your own.

import { ask, html } from "./dom.js";

/** The service's root, wherever a proxy has put it. */
export const ROOT = new URL("../", import.meta.url);

const KEY = `hfray key ${ROOT.pathname}`;
const RETRIES = 3;

/** A refusal, from the server's problem document. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status Zero if there was no answer.
   * @param {string} [field] The dotted path of the request member at fault.
   */
  constructor(message, status, field) {
    super(message);
    this.status = status;
    this.field = field;
  }
}

/** @type {Promise<boolean> | undefined} */
let asking;

/**
 * Asks for a key, once for all the requests that are waiting on it.
 * @param {boolean} refused Whether a key was tried.
 */
function askForKey(refused) {
  if (asking) return asking;
  const input = html("input", {
    id: "api-key",
    type: "password",
    required: "",
    pattern: "\\s*[!-~]+\\s*",
  });
  const note = refused
    ? html("p", { class: "error" }, "That key was not accepted.")
    : html("p", {}, "Its operator can give you one. It is kept until you close this tab.");
  const label = html("label", { for: "api-key" }, "API key");
  asking = ask("This server needs a key", "Continue", note, label, input).then((given) => {
    if (given) sessionStorage.setItem(KEY, input.value.trim());
    asking = undefined;
    return given;
  });
  return asking;
}

/**
 * Sends a request, with a key if the server wants one, and waits out a full queue.
 * @param {string} path Relative to the service's root.
 * @param {string} [body] With a body it is a POST.
 * @param {AbortSignal} [signal]
 */
export async function send(path, body, signal) {
  for (let retries = 0; ;) {
    const key = sessionStorage.getItem(KEY);
    const headers = new Headers(key ? { Authorization: `Bearer ${key}` } : {});
    if (body !== undefined) headers.set("Content-Type", "application/json");
    const method = body === undefined ? "GET" : "POST";
    const response = await fetch(new URL(path, ROOT), { method, headers, body, signal }).catch(
      () => {
        signal?.throwIfAborted();
        throw new ApiError("The server cannot be reached.", 0);
      },
    );
    if (response.status === 401) {
      if (key !== sessionStorage.getItem(KEY) || (await askForKey(key !== null))) continue;
    }
    const waitSeconds = Number(response.headers.get("Retry-After"));
    if (response.status !== 503 || !waitSeconds || retries++ === RETRIES) return response;
    await new Promise((resolve) => setTimeout(resolve, 1000 * waitSeconds));
  }
}

/**
 * Posts a request, and throws an {@link ApiError} unless it succeeds.
 * @param {string} path
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export async function post(path, request, signal) {
  const response = await send(path, JSON.stringify(request), signal);
  if (response.ok) return response;
  // A proxy's error page is no problem document.
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `The server answered with status ${response.status}.`;
  throw new ApiError(detail.replace(`${problem.field}: `, ""), response.status, problem.field);
}

/**
 * The same request as a command for a POSIX shell. A key is named, never shown.
 * @param {string} path
 * @param {string} [body]
 */
export function curl(path, body) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const words = [`curl ${quoted(new URL(path, ROOT).href)}`];
  if (sessionStorage.getItem(KEY)) words.push('-H "Authorization: Bearer $HFRAY_KEY"');
  if (body !== undefined) words.push("-H 'Content-Type: application/json'", `-d ${quoted(body)}`);
  return words.join(" \\\n  ");
}
