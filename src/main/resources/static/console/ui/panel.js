/** @import { Call } from "../api/call.js" */
/** @import { Watch } from "../api/client.js" */
/** @import { Child } from "./dom.js" */
import { fleetPath } from "../api/call.js";
import { follow } from "../api/client.js";
import { callout, card } from "./blocks.js";
import { CurlButton } from "./curlButton.js";
import { el, fill } from "./dom.js";
import { Task } from "./task.js";

/** @typedef {<T>(route: string, json: object) => Promise<T>} Query Asks the panel's fleet. */

/** A card that asks a fleet some queries and shows what comes of them. */
export class Panel {
  #fleet;
  #task = new Task();
  #curl = new CurlButton();
  #stale = el("div");
  #result = el("div", { class: "stack", "data-answer": true });
  /** @type {{ failed: boolean } | undefined} The work that runs, or that gave what is shown. */
  #latest;

  /**
   * @param {string} title
   * @param {string} fleet
   * @param {...Child} controls
   */
  constructor(title, fleet, ...controls) {
    this.#fleet = fleet;
    this.element = card(title, [this.#curl.element], ...controls, this.#task.element, this.#stale, this.#result);
  }

  /**
   * Stops any work, and shows something that is no answer.
   * @param {...Child} content
   */
  reset(...content) {
    this.#latest = undefined;
    this.#task.clear();
    this.#curl.set();
    fill(this.#stale);
    fill(this.#result, ...content);
  }

  /**
   * @param {string} label
   * @param {(query: Query, watch: Watch) => Promise<Child[]>} work Gives what to show. It may refuse a form.
   * @param {...Child} meanwhile Stays if the work fails.
   */
  run(label, work, ...meanwhile) {
    return this.#task.run(label, async (watch) => {
      const latest = { failed: false };
      this.#latest = latest;
      /** @type {Call[]} */
      const calls = [];
      /** @type {Query} */
      const query = (route, json) => {
        const call = { path: fleetPath(this.#fleet, route), json };
        calls.push(call);
        this.#curl.set(...calls);
        return follow(call, watch);
      };
      this.#curl.set();
      fill(this.#stale);
      this.show(...meanwhile);
      try {
        const content = await work(query, watch);
        watch.signal?.throwIfAborted();
        this.show(...content);
      } catch (error) {
        latest.failed = true;
        if (latest === this.#latest) fill(this.#stale);
        throw error;
      }
    });
  }

  /** @param {...Child} content A part of the answer, or another view of it. */
  show(...content) {
    fill(this.#result, ...content);
  }

  hasFailed() {
    return Boolean(this.#latest?.failed);
  }

  /**
   * After a change to the form. An answer is marked, even one that is yet to come, and an error is taken away.
   * @param {string} action The button that asks again.
   */
  markStale(action) {
    if (this.hasFailed()) return this.#task.clear();
    fill(
      this.#stale,
      this.#latest && callout("warn", `The form has changed since this was asked. Press ${action} again.`),
    );
  }
}
