/** @import { Call } from "../api/call.js" */
import { curlOf } from "../api/call.js";
import { secret } from "../api/secret.js";
import { hint } from "./blocks.js";
import { button } from "./controls.js";
import { openDialog } from "./dialog.js";
import { el, fill } from "./dom.js";

/** Shows the calls behind a view as curl commands, and copies them. */
export class CurlButton {
  /** @type {Call[]} */
  #calls = [];
  element = button("Copy as curl", () => this.#open(), { class: "quiet", disabled: true });

  /** @param {...Call} calls */
  set(...calls) {
    this.#calls = calls;
    this.element.disabled = calls.length === 0;
  }

  async #open() {
    const commands = this.#calls.map((call) => curlOf(call, Boolean(secret()))).join("\n\n");
    const text = el("textarea", { readonly: true, autofocus: true, rows: 12, "aria-label": "Commands" }, commands);
    const outcome = el("p", { role: "status" });
    openDialog("As curl", text, outcome, Boolean(secret()) && hint("Set FLEXSUM_SECRET to your key or token first."));
    try {
      await navigator.clipboard.writeText(commands);
      fill(outcome, "Copied to the clipboard.");
    } catch {
      // Browsers keep the clipboard from pages that are served over plain HTTP.
      text.select();
      fill(outcome, "Press Ctrl+C or ⌘C to copy.");
    }
  }
}
