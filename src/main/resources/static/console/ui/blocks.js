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

/**
 * Options that few need, folded at first.
 * @param {string} title
 * @param {...Child} body
 */
export function fold(title, ...body) {
  return el("details", { class: "fold" }, el("summary", {}, title), stack(...body));
}

/**
 * @param {HTMLElement} side
 * @param {...Child} main
 */
export function split(side, ...main) {
  return el("div", { class: "split" }, side, stack(...main));
}

/** @param {...Child} children Side by side where there is room. */
export function halves(...children) {
  return el("div", { class: "halves" }, ...children);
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
 * Figures of which the first is what a plan gains or loses.
 * @param {boolean} gains
 * @param {string[][]} figures
 */
export function leadingStats(gains, figures) {
  const list = stats(figures);
  list.firstElementChild?.classList.add(gains ? "gain" : "loss");
  return list;
}

/**
 * @param {string} style
 * @param {string} tone
 */
export function swatch(style, tone) {
  return el("span", { class: `swatch ${style} tone-${tone}` });
}

/**
 * An entry of a legend.
 * @param {string} style
 * @param {string} tone
 * @param {...Child} text
 */
export function key(style, tone, ...text) {
  return el("span", { class: "key" }, swatch(style, tone), ...text);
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
