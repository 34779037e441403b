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
  #answered = false;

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
    this.#answered = false;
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
    this.reset(...meanwhile);
    return this.#task.run(label, async (watch) => {
      /** @type {Call[]} */
      const calls = [];
      const content = await work((route, json) => {
        const call = { path: fleetPath(this.#fleet, route), json };
        calls.push(call);
        this.#curl.set(...calls);
        return follow(call, watch);
      }, watch);
      watch.signal?.throwIfAborted();
      this.replace(...content);
    });
  }

  /** @param {...Child} content Another view of the same answer. */
  replace(...content) {
    this.#answered = true;
    fill(this.#result, ...content);
  }

  /** @param {string} action The button that asks again. */
  markStale(action) {
    fill(
      this.#stale,
      this.#answered && callout("warn", `The form has changed since this answer. Press ${action} again.`),
    );
  }
}
