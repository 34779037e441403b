/** Form controls. */

/** @import { Attributes, Child } from "./dom.js" */
import { Failure } from "../api/failure.js";
import { el } from "./dom.js";

/** The event that a control gets when the user is asked to fill it. */
export const POINTED_OUT = "pointedout";

let lastId = 0;

function newId() {
  return `control-${++lastId}`;
}

/**
 * @param {string} label
 * @param {() => unknown} act
 * @param {Attributes} [attributes]
 */
export function button(label, act, attributes) {
  const made = el("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", () => act());
  return made;
}

/** @param {string} label */
export function submit(label) {
  return el("button", { class: "primary" }, label);
}

/**
 * @param {number | undefined} value
 * @param {string} [placeholder]
 */
export function numberInput(value, placeholder) {
  return el("input", { type: "number", min: 0, step: "any", value, placeholder });
}

/**
 * Asks for the number if there is none.
 * @param {HTMLInputElement} input
 */
export function numberOf(input) {
  if (!input.value) throw Failure.ofInput(`${input.labels?.[0]?.textContent}: enter a number.`, input);
  return input.valueAsNumber;
}

/**
 * Tells a form of a change that the page has made for the user.
 * @param {HTMLElement} control
 */
export function announce(control) {
  control.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * Marks a control until the user changes it, and unfolds it.
 * @param {HTMLElement} control
 */
export function pointOut(control) {
  control.closest("details")?.toggleAttribute("open", true);
  control.ariaInvalid = "true";
  control.dispatchEvent(new Event(POINTED_OUT));
  for (const type of ["input", "change"])
    control.addEventListener(type, () => (control.ariaInvalid = null), { once: true });
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {...Child} more
 */
export function field(label, control, ...more) {
  control.id ||= newId();
  return el("div", { class: "field" }, el("label", { for: control.id }, label), control, ...more);
}

/**
 * @param {HTMLInputElement} box
 * @param {...Child} label
 */
export function checkField(box, ...label) {
  return el("label", { class: "check" }, box, ...label);
}

/**
 * @param {(string | string[])[]} options Each a value, or a value and its label.
 * @param {string} [chosen]
 * @param {Attributes} [attributes]
 */
export function select(options, chosen, attributes) {
  const made = el("select", attributes);
  for (const [value, label = value] of options.map((option) => [option].flat())) {
    made.add(new Option(label, value, false, value === chosen));
  }
  return made;
}

/**
 * Values that the browser offers for an input. The list must be put in the page.
 * @param {HTMLInputElement} input
 * @param {string[]} values
 */
export function offers(input, values) {
  const list = el("datalist", { id: newId() }, ...values.map((value) => new Option(value)));
  input.setAttribute("list", list.id);
  input.autocomplete = "off";
  return list;
}

/** @param {HTMLInputElement} input */
export function zoneOffers(input) {
  return offers(input, ["UTC", ...Intl.supportedValuesOf("timeZone")]);
}

/**
 * @param {Attributes} attributes
 * @param {() => unknown} act
 * @param {...Child} children
 */
export function form(attributes, act, ...children) {
  const made = el("form", attributes, ...children);
  made.addEventListener("invalid", ({ target }) => target instanceof HTMLElement && pointOut(target), {
    capture: true,
  });
  made.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
  return made;
}

/**
 * Runs an action once its calls pause, as typing does.
 * @param {() => unknown} act
 */
export function settled(act) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, 250);
  };
}
