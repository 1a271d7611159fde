// Keeps one part of the page up to date with settings that change faster than answers come.

/** @import { Warning } from "../types.js" */

/**
 * Fetches what it needs, then gives back its warnings and a function that shows the result.
 * @typedef {(signal: AbortSignal) => Promise<{ show: () => void, warnings: Warning[] }>} Task
 */

/** How long a task may hold up its successor while a slider is being dragged. */
const PATIENCE_MS = 1200;

export class Lane {
  /** @type {Warning[]} */
  warnings = [];
  /** @type {Error | undefined} */
  error;
  /** @type {{ controller: AbortController, startedMs: number } | undefined} */
  #running;
  /** @type {Task | undefined} */
  #next;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #changed;

  /** @param {() => void} changed Called when the lane starts or stops work. */
  constructor(changed) {
    this.#changed = changed;
  }

  get busy() {
    return this.#running !== undefined;
  }

  /**
   * Replaces the work under way. During a drag that work is first given time to finish: if every
   * movement cancelled it, nothing would be drawn until the slider stopped.
   * @param {Task} task
   * @param {boolean} dragging
   */
  run(task, dragging) {
    clearTimeout(this.#timer);
    if (dragging && this.#running) {
      this.#next = task;
      const leftMs = this.#running.startedMs + PATIENCE_MS - performance.now();
      this.#timer = setTimeout(() => this.hurry(), leftMs);
    } else {
      void this.#start(task);
    }
  }

  /** Cancels the work under way if newer work is waiting for it. */
  hurry() {
    if (this.#next) this.run(this.#next, false);
  }

  /** @param {Task} task */
  async #start(task) {
    this.#running?.controller.abort();
    const controller = new AbortController();
    this.#running = { controller, startedMs: performance.now() };
    this.#next = undefined;
    this.#changed();
    try {
      const { show, warnings } = await task(controller.signal);
      if (controller.signal.aborted) return;
      show();
      [this.warnings, this.error] = [warnings, undefined];
    } catch (error) {
      if (controller.signal.aborted) return;
      // One request of the task has failed, so the others are of no use.
      controller.abort();
      [this.warnings, this.error] = [[], /** @type {Error} */ (error)];
    }
    this.#running = undefined;
    if (this.#next) this.hurry();
    else this.#changed();
  }
}
