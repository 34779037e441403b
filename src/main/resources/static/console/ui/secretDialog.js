import { keepSecret, secret } from "../api/secret.js";
import { hint, row } from "./blocks.js";
import { button, field, form, submit } from "./controls.js";
import { openDialog } from "./dialog.js";
import { el } from "./dom.js";

/** @type {Promise<boolean> | undefined} */
let asking;

/**
 * Asks for the API key or token, once however many requests wait for it, and tells whether it was set or forgotten.
 * @param {string} why
 */
export function askForSecret(why) {
  asking ??= open(why).finally(() => (asking = undefined));
  return asking;
}

/**
 * @param {string} why
 * @returns {Promise<boolean>}
 */
function open(why) {
  const input = el("input", {
    type: "password",
    required: true,
    autofocus: true,
    pattern: "[ -~]+",
    autocomplete: "off",
  });
  const keep = (/** @type {string} */ value) => {
    keepSecret(value);
    dialog.close("changed");
  };
  const dialog = openDialog(
    "Access",
    form(
      { class: "stack" },
      () => keep(input.value.trim()),
      el("p", {}, why),
      field("API key or token", input, hint("It is kept until this tab closes, and sent only to this service.")),
      row(submit("Use it"), Boolean(secret()) && button("Forget it", () => keep(""))),
    ),
  );
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "changed")));
}
