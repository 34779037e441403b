/** @import { Child } from "./dom.js" */
import { card } from "./blocks.js";
import { button } from "./controls.js";
import { el } from "./dom.js";

/**
 * Opens a modal dialog, which leaves the page when it closes.
 * @param {string} title
 * @param {...Child} body
 */
export function openDialog(title, ...body) {
  const dialog = el("dialog", { "aria-label": title });
  dialog.append(card(title, [button("Close", () => dialog.close(), { class: "quiet" })], ...body));
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
