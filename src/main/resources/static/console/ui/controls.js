/** Form controls. */

/** @import { Attributes, Child } from "./dom.js" */
import { el } from "./dom.js";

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
 * @param {() => unknown} submit
 * @param {...Child} children
 */
export function form(attributes, submit, ...children) {
  const made = el("form", attributes, ...children);
  made.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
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
