/** Values over time. Charts of the same times share their cursor and their zoom. */

/** @import { Grid } from "../model/time.js" */
import { number } from "../model/format.js";
import { dateText, timeText, wallTime } from "../model/time.js";
import { key } from "../ui/blocks.js";
import { el } from "../ui/dom.js";
import { Chart, uPlot } from "./chart.js";

/**
 * @typedef {object} Curve
 * @property {string} label
 * @property {"stacked" | "band" | "line" | "dashed"} style
 * @property {string} tone Its colour, by the name that the style sheet has for it.
 * @property {number[]} values One for each step; of a band or a pair of lines, the top.
 * @property {number[]} [floor] Their bottom.
 */

/**
 * @typedef {object} Plot
 * @property {string} title The quantity, with its unit and sign.
 * @property {Grid} grid
 * @property {Curve[]} curves
 * @property {number} [height]
 * @property {boolean} [states] The values hold at the end of each step, not all through it.
 * @property {boolean} [relative] The axis need not reach zero.
 * @property {(value: number) => string} [format]
 * @property {(step: number) => unknown} [onPick] Runs on a click or Enter.
 */

/** @typedef {{ curve: Curve, levels: number[] }} Trace One of uPlot's series. */

const STEPPED = uPlot.paths.stepped?.({ align: 1 });

/** @param {Plot} plot */
export function timeChart(plot) {
  const { title, grid, curves, height = 260, states = false, relative = states, format = number } = plot;
  const keys = new Map(curves.map((curve) => [curve, key(curve.style, curve.tone, curve.label)]));
  const colourOf = (/** @type {Curve} */ curve) => getComputedStyle(keys.get(curve)?.children[0] ?? chart.area).color;
  const peers = uPlot.sync(`${grid.start} ${grid.end}`);
  let step = -1;

  const chart = new Chart(
    title,
    "The arrow keys read out each step.",
    () => height,
    (size, area) => {
      const traces = tracesOf(curves);
      const edges = Array.from({ length: grid.steps + 1 }, (_, t) => grid.start + t * grid.step);
      const levels = traces.map(({ levels }) => (states ? [null, ...levels] : [...levels, levels.at(-1)]));
      const { min, max } = peers.plots[0]?.scales.x ?? {};
      /** @type {uPlot.Options} */
      const options = {
        ...size,
        ms: 1,
        tzDate: (moment) => uPlot.tzDate(new Date(moment), grid.zone),
        padding: [6, 20, 0, 0],
        legend: { show: false },
        cursor: { y: false, points: { show: false }, drag: { dist: 4 }, sync: { key: peers.key } },
        scales: { x: { min, max }, y: { range: (_, least, most) => valueRange(least, most, relative) } },
        axes: [
          chart.axis({ size: 26, space: 64, values: (_, ticks) => ticks.map((tick) => tickText(tick, grid.zone)) }),
          chart.axis({ space: 26 }),
        ],
        series: [{}, ...traces.map(({ curve }) => seriesOf(curve, states, () => colourOf(curve)))],
        bands: traces.flatMap(({ curve, levels }, k) =>
          curve.style === "band" && levels === curve.floor
            ? [{ series: [k, k + 1], fill: () => translucent(colourOf(curve)) }]
            : [],
        ),
        hooks: {
          setCursor: [readOut],
          setScale: [({ scales: { x } }) => chart.markZoomed(x.min !== grid.start || x.max !== grid.end)],
        },
      };
      return new uPlot(options, [edges, ...levels], area);
    },
  );

  /** @param {uPlot} shown */
  function readOut(shown) {
    const left = shown.cursor.left ?? -1;
    if (left < 0) return chart.readOut([]);
    step = clamped(Math.floor((shown.posToVal(left, "x") - grid.start) / grid.step));
    const time = timeText(grid.start + (states ? step + 1 : step) * grid.step, grid.zone);
    const lines = curves.map(({ style, tone, label, values, floor }) =>
      key(style, tone, label, el("b", {}, floor && `${format(floor[step])} to `, format(values[step]))),
    );
    chart.readOut([el("strong", {}, time), ...lines], left > shown.over.clientWidth / 2);
  }

  /** @param {number} at */
  function clamped(at) {
    return Math.max(0, Math.min(grid.steps - 1, at));
  }

  const pick = () => step >= 0 && plot.onPick?.(step);
  chart.onClick(chart.area, pick);
  chart.area.addEventListener("keydown", (event) => {
    if (event.key === "Enter") pick();
    const next = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: grid.steps }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const moment = grid.start + (clamped(next) + 0.5) * grid.step;
    for (const peer of peers.plots) {
      const left = Math.max(0, Math.min(peer.over.clientWidth, peer.valToPos(moment, "x")));
      peer.setCursor({ left, top: 0 });
    }
  });
  chart.area.addEventListener("blur", () => peers.plots.forEach((peer) => peer.setCursor({ left: -10, top: -10 })));
  chart.element.append(el("figcaption", {}, ...keys.values(), el("span", { class: "hint" }, `Time (${grid.zone})`)));
  return chart.element;
}

/**
 * What is drawn stacks upward from zero, and what is fed in downward. Each layer is filled from zero, so the outermost
 * is painted first. A band is its top and then its floor.
 * @param {Curve[]} curves
 * @returns {Trace[]}
 */
function tracesOf(curves) {
  const layers = [Math.max, Math.min].flatMap((part) => {
    /** @type {number[]} */
    let levels = [];
    return curves
      .filter((curve) => curve.style === "stacked")
      .map((curve) => ({ curve, levels: (levels = curve.values.map((kw, t) => (levels[t] ?? 0) + part(0, kw))) }))
      .reverse();
  });
  const others = curves
    .filter((curve) => curve.style !== "stacked")
    .flatMap((curve) =>
      (curve.floor ? [curve.values, curve.floor] : [curve.values]).map((levels) => ({ curve, levels })),
    );
  return [...layers, ...others];
}

/**
 * @param {Curve} curve
 * @param {boolean} states
 * @param {() => string} colour
 * @returns {uPlot.Series}
 */
function seriesOf({ style, values }, states, colour) {
  const look =
    style === "stacked"
      ? { fill: colour, width: 0 }
      : { stroke: colour, width: style === "band" ? 1 : 1.5, dash: style === "dashed" ? [6, 4] : undefined };
  return { ...look, ...(states ? {} : { paths: STEPPED }), points: { show: states && values.length === 1 } };
}

/**
 * @param {number} least
 * @param {number} most
 * @param {boolean} relative
 * @returns {uPlot.Range.MinMax}
 */
function valueRange(least, most, relative) {
  const [low, high] = relative ? [least, most] : [Math.min(0, least), Math.max(0, most)];
  const room = high - low > 1e-6 ? 0.06 * (high - low) : 1;
  return [low - room, high + room];
}

/**
 * @param {number} moment
 * @param {string} zone
 */
function tickText(moment, zone) {
  const clock = wallTime(moment, zone).slice(11);
  return clock === "00:00" ? dateText(moment, zone).replace(/ \d+$/, "") : clock;
}

/** @param {string} colour */
function translucent(colour) {
  return colour.replace(")", ", 0.18)");
}
