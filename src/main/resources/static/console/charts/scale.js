/** Axes: where a value falls, and which values get a tick. */

/** @import { Grid } from "../model/time.js" */
import { number } from "../model/format.js";
import { DAY, HOUR, MINUTE, dateText, momentOf, wallTime } from "../model/time.js";

/**
 * @typedef {object} Axis
 * @property {number} low
 * @property {number} high
 * @property {string} title
 * @property {{ value: number, label: string }[]} ticks
 */

const TIME_TICKS = [
  ...[1, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((days) => days * DAY),
];

/**
 * An axis that holds all values with some room, and turns kilo into mega where they are large.
 * @param {number[]} values
 * @param {number} mostTicks
 * @param {string} title With the unit in brackets.
 * @returns {Axis}
 */
export function valueAxis(values, mostTicks, title) {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const size = Math.max(-least, most);
  const room = most - least > 1e-6 * Math.max(size, 1) ? 0.06 * (most - least) : Math.max(1, 0.1 * size);
  const [low, high] = [least - room, most + room];
  const rough = (high - low) / Math.max(2, mostTicks);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const mega = size >= 10_000 && title.includes("(k");
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) {
    ticks.push({ value: k * step, label: number((k * step) / (mega ? 1000 : 1)) });
  }
  return { low, high, ticks, title: mega ? title.replace("(k", "(M") : title };
}

/**
 * Ticks fall on round wall times, also across a change of the clocks.
 * @param {Grid} grid
 * @param {number} mostTicks
 * @returns {Axis}
 */
export function timeAxis({ start, end, zone }, mostTicks) {
  const rough = (end - start) / Math.max(2, mostTicks);
  const step = TIME_TICKS.find((length) => length >= rough) ?? Math.ceil(rough / DAY) * DAY;
  const [from, to] = [start, end].map((moment) => Date.parse(`${wallTime(moment, zone)}Z`));
  const ticks = [];
  for (let clock = Math.ceil(from / step) * step; clock <= to; clock += step) {
    const wall = new Date(clock).toISOString().slice(0, 16);
    const value = momentOf(wall, zone);
    const label = clock % DAY === 0 ? dateText(value, zone).replace(/ \d+$/, "") : wall.slice(11);
    if (wallTime(value, zone) === wall && value >= start) ticks.push({ value, label });
  }
  return { low: start, high: end, ticks, title: `Time (${zone})` };
}
