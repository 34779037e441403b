/** @import { Watch } from "../api/client.js" */
/** @import { Progress } from "../api/types.js" */
import { Failure } from "../api/failure.js";
import { number } from "../model/format.js";
import { hint } from "./blocks.js";
import { button, pointOut } from "./controls.js";
import { el, fill } from "./dom.js";
import { problemNotice } from "./notices.js";

/** The place where one piece of work at a time shows its progress, can be cancelled, and says why it failed. */
export class Task {
  element = el("div", { class: "task" });
  #running = new AbortController();
  /** @type {HTMLElement[]} */
  #asked = [];

  /**
   * Stops the work before, if it still runs.
   * @param {string} label
   * @param {(watch: Watch) => Promise<unknown>} work
   */
  async run(label, work) {
    this.clear();
    const { signal } = (this.#running = new AbortController());
    const retry = button("Try again", () => this.run(label, work), { class: "link" });
    const detail = el("span", { class: "hint" });
    const cancel = button("Cancel", () => {
      this.clear();
      this.#show(hint("Cancelled. ", retry));
      retry.focus();
    });
    const bar = el("progress", { "aria-label": label });
    this.#show(el("div", { class: "progress" }, bar, el("span", { role: "status" }, label), detail, cancel), true);
    try {
      await work({ signal, onProgress: (progress) => fill(detail, describe(progress)) });
      if (!signal.aborted) this.#show(undefined);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Failure)) reportError(error);
      const { problem, controls } =
        error instanceof Failure ? error : new Failure({ code: "console", detail: String(error) });
      const notice = problemNotice(problem);
      (this.#asked = controls).forEach(pointOut);
      for (const control of controls) control.addEventListener("change", () => notice.remove(), { once: true });
      if (controls.length) notice.append(button("Go to the field", () => controls[0].focus(), { class: "link" }));
      if (problem.code === "connection-lost" || (problem.status ?? 0) >= 429) notice.append(hint(retry));
      this.#show(notice);
    }
  }

  clear() {
    this.#running.abort();
    for (const control of this.#asked) control.ariaInvalid = null;
    this.#show(undefined);
  }

  /**
   * @param {Node | undefined} content
   * @param {boolean} [busy]
   */
  #show(content, busy = false) {
    fill(this.element, content).toggleAttribute("data-busy", busy);
  }
}

/** @param {Progress} progress */
function describe({ iteration, seconds, value, bound }) {
  const parts = [
    `${seconds.toFixed(1)} s`,
    iteration > 0 && `iteration ${iteration}`,
    value !== undefined && `value ${number(value)}`,
    bound !== undefined && `bound ${number(bound)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}
