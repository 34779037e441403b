/** One home's plan: its gain and bill, its meter against its fuse, and each device's power and state. */

/** @import { Watch } from "../api/client.js" */
/** @import { Device, Named, ScheduleAnswer, Series, Setpoint, Trace } from "../api/types.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { Query } from "../ui/panel.js" */
import { fleetPath } from "../api/call.js";
import { ask } from "../api/client.js";
import { count, money } from "../model/format.js";
import { gainFigures } from "../plan/gainFigures.js";
import { provenance } from "../plan/provenance.js";
import { curveOf, limitCurves, powerChart, priceChart, traceCharts } from "../plan/scheduleCharts.js";
import { halves, hint, key } from "../ui/blocks.js";
import { el } from "../ui/dom.js";
import { setpointsDownload } from "../ui/downloads.js";
import { warningsNotice } from "../ui/notices.js";

const MOST_TRACED = 10;
const SITE_SERIES = ["maxImportKw", "maxExportKw", "pricePerKwh", "exportPricePerKwh"];
const STATE_BOUNDS = ["minSoc", "maxSoc", "minTemperatureC", "maxTemperatureC"];

/**
 * The first answer names the home's devices, and the second has their states.
 * @param {string} fleet
 * @param {string} id
 * @param {{ grid: Grid, scope: object }} horizon
 * @param {Query} query
 * @param {Watch} watch
 */
export async function homeReport(fleet, id, { grid, scope }, query, watch) {
  const plan = { grid, goal: { objective: { type: "cost" } }, remarks: [] };
  const json = { ...scope, ...plan.goal, select: { ids: [id] } };
  /** @type {ScheduleAnswer} */
  const { setpoints = [] } = await query("optimize", { ...json, setpoints: true });
  const behind = setpoints.filter((setpoint) => !setpoint.meterKw).sort((a, b) => throughput(b) - throughput(a));
  const trace = behind.slice(0, MOST_TRACED).map((setpoint) => setpoint.id);
  /** @type {ScheduleAnswer} */
  const answer = await query("optimize", { ...json, byType: true, baseline: true, trace });
  const site = await stored(fleet, id, SITE_SERIES, watch);
  const devices = await Promise.all((answer.traces ?? []).map((one) => deviceCharts(fleet, one, grid, watch)));
  const { bills = 0, devices: owners = 0 } = answer.costs ?? {};
  const hasTariff = setpoints.some((setpoint) => setpoint.bill !== undefined);
  return [
    gainFigures(answer, plan, ["Bill", hasTariff ? money(bills) : "no tariff", `owner’s costs: ${money(owners)}`]),
    hint(
      "The cost is the bill plus the owner’s costs, such as wear and discomfort, less the worth of what is left in store.",
    ),
    warningsNotice(answer),
    powerChart(answer, plan, { net: "meter", limits: limitCurves(site.series, grid, "fuse") }),
    priceChart(site.series, grid),
    ...devices.flat(),
    behind.length > MOST_TRACED && hint(`These are the ${MOST_TRACED} busiest of ${count(behind.length, "device")}.`),
    provenance(answer, plan),
    setpointsDownload({ fleet, route: "optimize", json, fleetVersion: answer.fleetVersion }),
  ];
}

/** @param {Setpoint} setpoint */
function throughput({ kw }) {
  return kw.reduce((sum, step) => sum + Math.abs(step), 0);
}

/**
 * @param {string} fleet
 * @param {Trace} trace
 * @param {Grid} grid
 * @param {Watch} watch
 */
async function deviceCharts(fleet, trace, grid, watch) {
  const { type, series } = await stored(fleet, trace.id, STATE_BOUNDS, watch);
  const bounds = Object.entries(series).flatMap(([label, bound]) =>
    curveOf(bound, grid, { label, style: "dashed", tone: "limit" }),
  );
  return [
    el("h3", {}, key("stacked", type, `${trace.id} (${type})`)),
    halves(...traceCharts(trace, grid, type, bounds)),
  ];
}

/**
 * A device's type, and those of some series that it has, with the values in place of any name.
 * @param {string} fleet
 * @param {string} id
 * @param {string[]} fields
 * @param {Watch} watch
 */
async function stored(fleet, id, fields, watch) {
  /** @type {Device} */
  const device = await ask({ path: fleetPath(fleet, "devices", id) }, watch);
  /** @type {Record<string, Series>} */
  const series = {};
  for (const field of fields.filter((name) => name in device)) {
    series[field] = await resolved(fleet, /** @type {Series | Named} */ (device[field]), watch);
  }
  return { type: device.type, series };
}

/**
 * @param {string} fleet
 * @param {Series | Named} given
 * @param {Watch} watch
 * @returns {Promise<Series>}
 */
async function resolved(fleet, given, watch) {
  if (typeof given === "number" || !("name" in given)) return given;
  const { name, scale = 1, offset = 0 } = given;
  /** @type {Series} */
  const series = await ask({ path: fleetPath(fleet, "series", name) }, watch);
  const scaled = (/** @type {number} */ value) => scale * value + offset;
  return typeof series === "number" ? scaled(series) : { ...series, values: series.values.map(scaled) };
}
