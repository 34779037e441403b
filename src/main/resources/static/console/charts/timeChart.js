/** Values over time, with a readout that follows the pointer or the arrow keys. */

/** @import { Grid } from "../model/time.js" */
import { number } from "../model/format.js";
import { timeText } from "../model/time.js";
import { el, fill, svg } from "../ui/dom.js";
import { Frame, canvas, swatch } from "./frame.js";
import { timeAxis, valueAxis } from "./scale.js";

/**
 * @typedef {object} Curve
 * @property {string} label
 * @property {"stacked" | "band" | "line" | "dashed"} style
 * @property {string} tone Its colour, by the name that the style sheet has for it.
 * @property {number[]} values One for each step; of a band, the top.
 * @property {number[]} [floor] The bottom of a band.
 */

/**
 * @typedef {object} Plot
 * @property {string} title The quantity, with its unit and sign.
 * @property {Grid} grid
 * @property {Curve[]} curves
 * @property {number} [height]
 * @property {boolean} [states] The values hold at the end of each step, not all through it.
 */

/** @typedef {{ curve: Curve, top: number[], bottom?: number[] }} Shape */

/** @param {Plot} plot */
export function timeChart(plot) {
  const { title, grid, curves, height = 260, states = false } = plot;
  const unit = /\((.*?)\)/.exec(title)?.[1];
  const cursor = svg("rect", { class: "cursor", height: "100%" });
  const readout = el("div", { class: "readout", role: "status", hidden: true });
  /** @type {Frame | undefined} */
  let frame;
  let step = -1;

  const area = canvas(`${title}. The arrow keys read out each step.`, (width) => {
    frame = drawn(plot, width, height);
    frame.plot.append(cursor);
    fill(area, frame.element, readout);
    point(-1);
  });
  area.style.height = `${height}px`;

  /** @param {number} at A step, or -1 for none. */
  function point(at) {
    step = at;
    readout.hidden = step < 0;
    const width = (frame?.width ?? 0) / grid.steps;
    cursor.setAttribute("x", `${step * width}`);
    cursor.setAttribute("width", `${step < 0 ? 0 : Math.max(1, width)}`);
    if (step < 0) return;
    readout.classList.toggle("left", step > grid.steps / 2);
    const time = timeText(grid.start + (states ? step + 1 : step) * grid.step, grid.zone);
    fill(
      readout,
      el("strong", {}, time, unit && `, ${unit}`),
      ...curves.map((curve) => key(curve, valueText(curve, step))),
    );
  }

  area.addEventListener("pointermove", (event) => {
    const at = frame?.pointAt(event);
    point(at ? Math.floor((at[0] - grid.start) / grid.step) : -1);
  });
  area.addEventListener("keydown", (event) => {
    const next = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: grid.steps }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    point(Math.max(0, Math.min(grid.steps - 1, next)));
  });
  for (const leaving of ["pointerleave", "blur"]) area.addEventListener(leaving, () => point(-1));
  const legend = curves.length > 1 && el("figcaption", {}, ...curves.map((curve) => key(curve)));
  return el("figure", {}, area, legend);
}

/**
 * @param {Plot} plot
 * @param {number} width
 * @param {number} height
 */
function drawn({ title, grid, curves, states }, width, height) {
  const shapes = shapesOf(curves, grid.steps);
  const values = shapes.flatMap(({ top, bottom = [] }) => top.concat(bottom));
  const frame = new Frame(
    width,
    height,
    timeAxis(grid, width / 80),
    valueAxis(states ? values : [0, ...values], height / 36, title),
  );
  const outline = (/** @type {number[]} */ levels) =>
    levels.flatMap((level, t) => (states ? [t + 1] : [t, t + 1]).map((edge) => [grid.start + edge * grid.step, level]));
  for (const { curve, top, bottom } of shapes) {
    const points = outline(top).concat(outline(bottom ?? []).reverse());
    frame.plot.append(frame.path(points, `${curve.style} tone-${curve.tone}`, Boolean(bottom)));
  }
  return frame;
}

/**
 * What is drawn stacks upward from zero, and what is fed in downward.
 * @param {Curve[]} curves
 * @param {number} steps
 * @returns {Shape[]}
 */
function shapesOf(curves, steps) {
  const piles = [Math.max, Math.min].map((part) => ({ part, level: Array(steps).fill(0) }));
  return curves.flatMap((curve) => {
    /** @type {Shape} */
    const unstacked = { curve, top: curve.values, bottom: curve.floor };
    if (curve.style !== "stacked") return [unstacked];
    return piles.map((pile) => {
      const bottom = pile.level;
      pile.level = bottom.map((level, t) => level + pile.part(0, curve.values[t]));
      return { curve, top: pile.level, bottom };
    });
  });
}

/**
 * @param {Curve} curve
 * @param {string} [value]
 */
function key(curve, value) {
  return el("span", { class: "key" }, swatch(curve.style, curve.tone), curve.label, value && el("b", {}, value));
}

/**
 * @param {Curve} curve
 * @param {number} step
 */
function valueText({ values, floor }, step) {
  return (floor ? `${number(floor[step])} to ` : "") + number(values[step]);
}
