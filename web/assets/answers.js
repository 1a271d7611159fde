// Typed calls that share work: two parts of the page that want one answer cause one request.

/** @import { Answers } from "../types.js" */
import { post } from "./api.js";

const MOST_KEPT = 60;

/** @typedef {{ answer: Promise<unknown>, controller: AbortController, users: number, done: boolean }} Entry */

/** Requests under way and recent answers, least recently used first. @type {Map<string, Entry>} */
const entries = new Map();

/**
 * The request is cancelled once every caller's signal has been aborted.
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {Promise<Answers[Name]>}
 */
export async function answer(name, request, signal) {
  signal.throwIfAborted();
  const key = JSON.stringify([name, request]);
  const entry = entries.get(key) ?? start(name, request);
  const forget = () => entries.get(key) === entry && entries.delete(key);
  entries.delete(key);
  entries.set(key, entry);
  if (entries.size > MOST_KEPT) entries.delete([...entries.keys()][0]);

  entry.users++;
  const leave = () => {
    entry.users--;
    // The caller's successor gets a moment in which to ask for the same thing.
    setTimeout(() => {
      if (entry.users > 0 || entry.done) return;
      entry.controller.abort();
      forget();
    });
  };
  signal.addEventListener("abort", leave);
  try {
    const result = await entry.answer;
    entry.done = true;
    return /** @type {Answers[Name]} */ (result);
  } catch (error) {
    forget();
    throw error;
  } finally {
    signal.removeEventListener("abort", leave);
  }
}

/**
 * @param {string} name
 * @param {object} request
 * @returns {Entry}
 */
function start(name, request) {
  const controller = new AbortController();
  const answer = post(`v1/${name}`, request, controller.signal).then((reply) => reply.json());
  return { answer, controller, users: 0, done: false };
}
