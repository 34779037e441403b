/** A schedule as charts. */

/** @import { Limit, Objective, ScheduleAnswer, Series, Trace } from "../api/types.js" */
/** @import { Curve } from "../charts/timeChart.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { Plan } from "./goalFields.js" */
import { timeChart } from "../charts/timeChart.js";
import { number } from "../model/format.js";
import { leastPerStep, meanPerStep } from "../model/series.js";
import { timeText } from "../model/time.js";
import { table } from "../ui/blocks.js";

export const POWER = "Power (kW), + drawn from the grid";

/** @type {Record<string, string>} */
const STATES = {
  soc: "State of charge (0 to 1)",
  deliveredKwh: "Energy gained since arrival (kWh)",
  temperatureC: "Temperature (°C)",
};

/**
 * The power by type of device, with its sum beside that of doing nothing.
 * @param {ScheduleAnswer} answer
 * @param {Plan} plan
 * @param {{ net?: string, limits?: Curve[] }} [own] A home has a meter and a fuse in place of the plan's net and limits.
 */
export function powerChart(answer, { grid, goal }, { net = "net", limits } = {}) {
  const base = meanPerStep(goal.baseLoadKw ?? 0, grid);
  const withBase = (/** @type {number[]} */ fleet) => fleet.map((kw, t) => kw + base[t]);
  /** @type {Curve[]} */
  const byType = Object.entries(answer.kwByType).map(([type, values]) => ({
    label: type === "site" ? "site base load" : type,
    style: "stacked",
    tone: type,
    values,
  }));
  /** @type {Curve[]} */
  const curves = [
    ...curveOf(goal.baseLoadKw, grid, { label: "base load", style: "stacked", tone: "base" }),
    ...byType,
    { label: "doing nothing", style: "dashed", tone: "net", values: withBase(answer.baseline.kw) },
    { label: net, style: "line", tone: "net", values: withBase(answer.kw) },
    ...curveOf(goal.objective.targetKw, grid, { label: "target", style: "dashed", tone: "price" }),
    ...(limits ?? (goal.limits ?? []).filter((limit) => !limit.select).flatMap((limit) => limitCurves(limit, grid))),
  ];
  return timeChart({ title: POWER, grid, height: 300, curves });
}

/**
 * @param {Pick<Objective, "pricePerKwh" | "exportPricePerKwh">} tariff
 * @param {Grid} grid
 * @param {string} [currency]
 */
export function priceChart({ pricePerKwh, exportPricePerKwh }, grid, currency) {
  const curves = [
    ...curveOf(pricePerKwh, grid, { label: "price", style: "line", tone: "price" }),
    ...curveOf(exportPricePerKwh, grid, { label: "export price", style: "dashed", tone: "price" }),
  ];
  const title = `Price (${currency ? `${currency} ` : ""}per kWh)`;
  return curves.length > 0 && timeChart({ title, grid, height: 130, curves });
}

/**
 * One device's power, and its state if it has one.
 * @param {Trace} trace
 * @param {Grid} grid
 * @param {string} [tone]
 * @param {Curve[]} [bounds] On its state.
 */
export function traceCharts({ id, kw, state, stateField = "" }, grid, tone = "exact", bounds = []) {
  const title = `${STATES[stateField] ?? stateField}, after each step`;
  return [
    timeChart({ title: POWER, grid, height: 150, curves: [{ label: id, style: "stacked", tone, values: kw }] }),
    state &&
      timeChart({
        title,
        grid,
        height: 150,
        states: true,
        curves: [...bounds, { label: id, style: "line", tone, values: state }],
      }),
  ];
}

/**
 * @param {Series | undefined} series
 * @param {Grid} grid
 * @param {Omit<Curve, "values">} look
 * @returns {Curve[]}
 */
export function curveOf(series, grid, look) {
  return series === undefined ? [] : [{ ...look, values: meanPerStep(series, grid) }];
}

/**
 * @param {Limit} limit
 * @param {Grid} grid
 * @param {string} [importLabel]
 * @returns {Curve[]}
 */
export function limitCurves({ maxImportKw, maxExportKw }, grid, importLabel = "import limit") {
  const line = (/** @type {string} */ label, /** @type {number} */ sign, /** @type {Series | undefined} */ kw) =>
    kw === undefined ? [] : [{ label, values: leastPerStep(kw, grid).map((most) => sign * most) }];
  return [...line(importLabel, 1, maxImportKw), ...line("export limit", -1, maxExportKw)].map((curve) => ({
    ...curve,
    style: "dashed",
    tone: "limit",
  }));
}

/**
 * @param {ScheduleAnswer} answer
 * @param {Plan} plan
 */
export function bindingTable({ bindingLimits = [] }, { grid, goal: { limits = [] } }) {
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
