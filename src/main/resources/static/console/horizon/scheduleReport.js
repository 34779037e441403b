/** A schedule as figures and charts. */

/** @import { Goal, ScheduleAnswer, Series, Trace } from "../api/types.js" */
/** @import { Curve } from "../charts/timeChart.js" */
/** @import { Grid } from "../model/time.js" */
import { timeChart } from "../charts/timeChart.js";
import { count, number } from "../model/format.js";
import { leastPerStep, meanPerStep } from "../model/series.js";
import { HOUR, timeText } from "../model/time.js";
import { hint, stack, stats, table } from "../ui/blocks.js";

const POWER = "Power (kW), + drawn from the grid";

/** @type {Record<string, string[]>} The name of each objective's value, and its unit. */
const VALUES = {
  cost: ["Cost", "in the price’s currency"],
  peak: ["Peak", "kW"],
  track: ["Miss", "kW, root mean square"],
};

/** @type {Record<string, string>} */
const STATES = {
  soc: "State of charge (0 to 1)",
  deliveredKwh: "Energy gained since arrival (kWh)",
  temperatureC: "Temperature (°C)",
};

/**
 * @param {ScheduleAnswer} answer
 * @param {Goal} goal
 * @param {Grid} grid
 */
export function scheduleReport(answer, goal, grid) {
  const base = meanPerStep(goal.baseLoadKw ?? 0, grid);
  const net = answer.kw.map((kw, t) => kw + base[t]);
  const { pricePerKwh, exportPricePerKwh, targetKw } = goal.objective;
  /** @type {Curve[]} */
  const byType = Object.entries(answer.kwByType).map(([type, values]) => ({
    label: type,
    style: "stacked",
    tone: type,
    values,
  }));
  /** @type {Curve[]} */
  const power = [
    ...curveOf(goal.baseLoadKw, grid, { label: "base load", style: "stacked", tone: "base" }),
    ...byType,
    { label: "net", style: "line", tone: "net", values: net },
    ...curveOf(targetKw, grid, { label: "target", style: "dashed", tone: "price" }),
    ...limitCurves(goal, grid),
  ];
  const prices = [
    ...curveOf(pricePerKwh, grid, { label: "price", style: "line", tone: "price" }),
    ...curveOf(exportPricePerKwh, grid, { label: "export price", style: "dashed", tone: "price" }),
  ];
  return stack(
    figures(answer, goal, net, grid),
    timeChart({ title: POWER, grid, height: 320, curves: power }),
    prices.length > 0 && timeChart({ title: "Price (per kWh)", grid, height: 150, curves: prices }),
    bindingTable(answer, goal, grid),
  );
}

/**
 * @param {Trace} trace
 * @param {Grid} grid
 */
export function traceReport({ id, kw, state, stateField = "" }, grid) {
  const title = `${STATES[stateField] ?? stateField}, after each step`;
  return stack(
    kw.every((step) => step === 0) && hint(`${id} neither draws nor gives power in this schedule.`),
    timeChart({
      title: POWER,
      grid,
      height: 180,
      curves: [{ label: id, style: "stacked", tone: "exact", values: kw }],
    }),
    state &&
      timeChart({
        title,
        grid,
        height: 180,
        states: true,
        curves: [{ label: id, style: "line", tone: "exact", values: state }],
      }),
  );
}

/**
 * @param {ScheduleAnswer} answer
 * @param {Goal} goal
 * @param {number[]} net
 * @param {Grid} grid
 */
function figures({ status, value, bound, devices, kw }, goal, net, grid) {
  const [name, unit] = VALUES[goal.objective.type];
  const peak = Math.max(...net);
  const energy = (kw.reduce((sum, step) => sum + step, 0) * grid.step) / HOUR;
  return stats([
    ["Status", status, status === "optimal" ? "proved, within tolerance" : "deliverable, not proved best"],
    [name, number(value), unit],
    bound === undefined
      ? ["Proved gap", "none", "no bound was found"]
      : ["Proved gap", number(Math.max(0, value - bound)), `lower bound ${number(bound)}`],
    ["Highest net", `${number(peak)} kW`, timeText(grid.start + net.indexOf(peak) * grid.step, grid.zone)],
    ["Fleet energy", `${number(energy)} kWh`, count(devices, "device")],
  ]);
}

/**
 * @param {Series | undefined} series
 * @param {Grid} grid
 * @param {Omit<Curve, "values">} look
 * @returns {Curve[]}
 */
function curveOf(series, grid, look) {
  return series === undefined ? [] : [{ ...look, values: meanPerStep(series, grid) }];
}

/**
 * Only limits on net power can be read against the chart's net.
 * @param {Goal} goal
 * @param {Grid} grid
 * @returns {Curve[]}
 */
function limitCurves({ limits = [] }, grid) {
  const line = (/** @type {string} */ label, /** @type {number} */ sign, /** @type {Series | undefined} */ kw) =>
    kw === undefined ? [] : [{ label, values: leastPerStep(kw, grid).map((most) => sign * most) }];
  return limits
    .filter((limit) => !limit.select)
    .flatMap((limit) => [...line("import limit", 1, limit.maxImportKw), ...line("export limit", -1, limit.maxExportKw)])
    .map((curve) => ({ ...curve, style: "dashed", tone: "limit" }));
}

/**
 * @param {ScheduleAnswer} answer
 * @param {Goal} goal
 * @param {Grid} grid
 */
function bindingTable({ bindingLimits = [] }, { limits = [] }, grid) {
  const rows = bindingLimits.map(({ limit, side, steps, totalValuePerKw }) => [
    `${side === "maxImportKw" ? "import" : "export"}, ${Object.entries(limits[limit].select?.tags ?? {})[0]?.join("=") ?? "net"}`,
    timeText(grid.start + steps[0] * grid.step, grid.zone),
    number(steps.length),
    number(totalValuePerKw),
  ]);
  return (
    rows.length > 0 && table("Binding limits", ["Binding limit", "First at", "Steps", "Worth of one more kW"], rows, 2)
  );
}
