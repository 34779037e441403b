/** The pieces that views are laid out with. */

/** @import { Child } from "./dom.js" */
import { el } from "./dom.js";

/**
 * @param {string} title
 * @param {Child[]} actions
 * @param {...Child} body
 */
export function card(title, actions, ...body) {
  const head = el("header", {}, el("h2", {}, title), el("div", { class: "actions" }, ...actions));
  return el("section", { class: "card", "aria-label": title }, head, ...body);
}

/**
 * @param {string} title
 * @param {...Child} body
 */
export function group(title, ...body) {
  return el("fieldset", {}, el("legend", {}, title), ...body);
}

/** @param {...Child} children */
export function row(...children) {
  return el("div", { class: "row" }, ...children);
}

/** @param {...Child} children */
export function stack(...children) {
  return el("div", { class: "stack" }, ...children);
}

/** @param {...Child} text */
export function hint(...text) {
  return el("p", { class: "hint" }, ...text);
}

/** @param {...Child} text What to do to fill the space. */
export function empty(...text) {
  return el("p", { class: "empty" }, ...text);
}

/**
 * @param {"good" | "warn" | "bad"} mood
 * @param {...Child} body
 */
export function callout(mood, ...body) {
  return el("div", { class: `callout ${mood}`, role: mood === "bad" ? "alert" : "status" }, ...body);
}

/** @param {string[][]} figures Each a label, a value and perhaps a remark. */
export function stats(figures) {
  const items = figures.map(([label, value, remark]) =>
    el("div", {}, el("dt", {}, label), el("dd", {}, value), remark && el("dd", { class: "hint" }, remark)),
  );
  return el("dl", { class: "stats" }, ...items);
}

/**
 * @param {string} title
 * @param {string[]} headers
 * @param {Child[][]} rows
 * @param {number} [firstNumeric] The columns from this one on hold numbers.
 */
export function table(title, headers, rows, firstNumeric = Infinity) {
  const style = (/** @type {number} */ column) => ({ class: column >= firstNumeric && "numeric" });
  const head = el("tr", {}, ...headers.map((header, k) => el("th", { scope: "col", ...style(k) }, header)));
  const body = rows.map((cells) => el("tr", {}, ...cells.map((cell, k) => el("td", style(k), cell))));
  const whole = el("table", { "aria-label": title }, el("thead", {}, head), el("tbody", {}, ...body));
  return el("div", { class: "scroll", tabindex: 0 }, whole);
}
