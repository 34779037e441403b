/** Series as the API takes them, cut to a horizon and laid on its steps for a chart. */

/** @import { Horizon, Series, Stepped } from "../api/types.js" */
/** @import { Grid, Span } from "./time.js" */
import { Failure } from "../api/failure.js";
import { gridOf, isoDuration, isoTime, millisOf } from "./time.js";

/**
 * @param {Stepped | Horizon} timed
 * @param {string} zone
 */
export function gridOfSeries(timed, zone) {
  const steps = "values" in timed ? timed.values.length : timed.steps;
  return gridOf(Date.parse(timed.start), millisOf(timed.step), steps, zone);
}

/**
 * @param {Span} outer
 * @param {Span} inner
 */
export function covers(outer, inner) {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/**
 * The values that a horizon needs, of a series that covers it once it is moved.
 * @param {Stepped} series
 * @param {Grid} grid
 * @param {number} delay How much later the values apply than the series says.
 * @returns {Stepped}
 */
export function cutTo(series, grid, delay) {
  const { start, step } = gridOfSeries(series, grid.zone);
  const first = Math.floor((grid.start - delay - start) / step);
  const end = Math.ceil((grid.end - delay - start) / step);
  return {
    start: isoTime(start + delay + first * step, grid.zone),
    step: series.step,
    values: series.values.slice(first, end),
  };
}

/**
 * One number is a constant; several share the horizon evenly.
 * @param {string} label
 * @param {HTMLInputElement} input
 * @param {Grid} grid
 * @returns {Series | undefined}
 */
export function typedSeries(label, input, grid) {
  // A comma separates only before a space, so that 0,25 is refused and not read as two values.
  const words = input.value.split(/,?\s+|;/).filter(Boolean);
  const odd = words.find((word) => !Number.isFinite(Number(word)));
  if (odd)
    throw Failure.ofInput(`${label}: “${odd}” is not a number. Use a decimal point, and spaces between values.`, input);
  const values = words.map(Number);
  if (values.length <= 1) return values[0];
  const step = (grid.end - grid.start) / values.length;
  if (step % 1000 !== 0) {
    throw Failure.ofInput(
      `${label}: ${values.length} values do not divide the horizon. Give ${grid.steps}, one a step.`,
      input,
    );
  }
  return { start: isoTime(grid.start, grid.zone), step: isoDuration(step), values };
}

/**
 * @param {Series} series
 * @param {Grid} grid
 */
export function meanPerStep(series, grid) {
  return piecesPerStep(series, grid).map((pieces) => pieces.reduce((sum, { value, share }) => sum + value * share, 0));
}

/**
 * A limit is not averaged: its tightest value within a step holds.
 * @param {Series} series
 * @param {Grid} grid
 */
export function leastPerStep(series, grid) {
  return piecesPerStep(series, grid).map((pieces) => Math.min(...pieces.map(({ value }) => value)));
}

/**
 * @param {Series} series
 * @param {Grid} grid
 * @returns {{ value: number, share: number }[][]}
 */
function piecesPerStep(series, grid) {
  if (typeof series === "number") return Array(grid.steps).fill([{ value: series, share: 1 }]);
  const own = gridOfSeries(series, grid.zone);
  return Array.from({ length: grid.steps }, (_, t) => {
    const from = grid.start + t * grid.step - own.start;
    const to = from + grid.step;
    const first = Math.floor(from / own.step);
    return series.values.slice(first, Math.ceil(to / own.step)).map((value, k) => {
      const begins = (first + k) * own.step;
      return { value, share: (Math.min(to, begins + own.step) - Math.max(from, begins)) / grid.step };
    });
  });
}
