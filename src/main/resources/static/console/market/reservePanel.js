/** @import { ReserveAnswer } from "../api/types.js" */
/** @import { Curve } from "../charts/timeChart.js" */
/** @import { Plan } from "../plan/goalFields.js" */
/** @import { HorizonLink } from "../plan/seriesField.js" */
import { Failure } from "../api/failure.js";
import { timeChart } from "../charts/timeChart.js";
import { count, money, number, promisedKw } from "../model/format.js";
import { HOUR, MINUTE, isoDuration, spanText } from "../model/time.js";
import { provenance } from "../plan/provenance.js";
import { POWER } from "../plan/scheduleCharts.js";
import { SeriesField } from "../plan/seriesField.js";
import { fold, hint, leadingStats, row, table } from "../ui/blocks.js";
import { checkField, field, form, numberInput, select, submit } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { setpointsDownload, stepsDownload } from "../ui/downloads.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

const LENGTHS = [15, 30, 60, 120, 240].map((minutes) => [
  `${minutes}`,
  minutes < 60 ? `${minutes} min` : `${minutes / 60} h`,
]);
const MOST_ROWS = 24;

/**
 * The bids for reserve, as a band around the plan.
 * @param {string} fleet
 * @param {HorizonLink} horizon
 * @param {() => { plan: Plan, json: object }} read May refuse the form.
 */
export function reservePanel(fleet, horizon, read) {
  const up = new SeriesField("Up pays (per kW and hour)", "0", horizon, "0.03");
  const down = new SeriesField("Down pays (per kW and hour)", "0", horizon, "0.02");
  const block = select(LENGTHS, "240");
  const sustain = select(LENGTHS, "30");
  const symmetric = el("input", { type: "checkbox" });
  const [minimum, increment] = [0, 1].map(() => numberInput(undefined, "0"));
  const bid = () =>
    panel.run("Finding the bids", async (query) => {
      const { plan, json: scope } = read();
      const { grid } = plan;
      const wholeSteps = (/** @type {HTMLSelectElement} */ minutes) => {
        const length = Number(minutes.value) * MINUTE;
        if (length % grid.step === 0) return isoDuration(length);
        throw Failure.ofInput(`${minutes.labels[0].textContent}: choose a whole number of steps.`, minutes);
      };
      const json = {
        ...scope,
        upPricePerKwHour: up.read(grid),
        downPricePerKwHour: down.read(grid),
        block: wholeSteps(block),
        sustain: wholeSteps(sustain),
        symmetric: symmetric.checked || undefined,
        minimumKw: minimum.valueAsNumber || undefined,
        incrementKw: increment.valueAsNumber || undefined,
      };
      /** @type {ReserveAnswer} */
      const answer = await query("reserve", json);
      const bids = bidsPerStep(answer, plan);
      return [
        figures(answer, bids, plan),
        warningsNotice(answer),
        timeChart({ title: POWER, grid, height: 280, curves: band(answer.kw, bids) }),
        bidTable(answer, plan),
        provenance(answer, { ...plan, remarks: [...plan.remarks, ...up.remark(grid), ...down.remark(grid)] }),
        setpointsDownload(
          { fleet, route: "reserve", json, fleetVersion: answer.fleetVersion },
          stepsDownload("Download bids", `${fleet}-bids.csv`, grid, { kw: answer.kw, ...bids }),
        ),
      ];
    });
  const fields = form(
    { class: "stack" },
    bid,
    el(
      "div",
      { class: "row top" },
      up.element,
      down.element,
      field("Block", block),
      field("A call lasts up to", sustain),
      submit("Find bids"),
    ),
    fold(
      "Sizes of bids",
      row(field("Minimum (kW)", minimum), field("Increment (kW)", increment), checkField(symmetric, "Up equals down")),
    ),
  );
  const panel = new Panel("Reserve", fleet, fields);
  const markStale = () => panel.markStale("Find bids");
  for (const price of [up, down]) price.useExample();
  fields.addEventListener("change", markStale);
  panel.reset(
    hint(
      "Up is less drawn from the grid, and down is more. The devices can follow every call. Their owners’ needs are all kept, even those that have a price.",
    ),
  );
  return { element: panel.element, markStale, refresh: () => [up, down].forEach((price) => price.refresh()) };
}

/**
 * @param {ReserveAnswer} answer
 * @param {Plan} plan
 */
function bidsPerStep({ blocks }, { grid }) {
  const perStep = blocks.flatMap((block) =>
    Array.from({ length: (Date.parse(block.end) - Date.parse(block.start)) / grid.step }, () => block),
  );
  return { upKw: perStep.map((block) => block.upKw), downKw: perStep.map((block) => block.downKw) };
}

/**
 * @param {number[]} kw
 * @param {{ upKw: number[], downKw: number[] }} bids
 * @returns {Curve[]}
 */
function band(kw, { upKw, downKw }) {
  return [
    { label: "down", style: "band", tone: "thermal", floor: kw, values: kw.map((plan, t) => plan + downKw[t]) },
    { label: "up", style: "band", tone: "exact", floor: kw.map((plan, t) => plan - upKw[t]), values: [...kw] },
    { label: "plan", style: "line", tone: "net", values: kw },
  ];
}

/**
 * @param {ReserveAnswer} answer
 * @param {{ upKw: number[], downKw: number[] }} bids
 * @param {Plan} plan
 */
function figures({ status, value, bound, revenue, valueWithoutReserve }, { upKw, downKw }, { grid, currency }) {
  const mean = (/** @type {number[]} */ bids) => `${number(bids.reduce((sum, kw) => sum + kw, 0) / grid.steps)} kW`;
  const gain = valueWithoutReserve - value;
  return leadingStats(gain > -1e-6, [
    ["Gains", money(gain, currency), "against the cheapest plan"],
    ["Revenue", money(revenue, currency), `for ${count((grid.end - grid.start) / HOUR, "hour")}`],
    ["Plan’s cost", money(value + revenue, currency), `without reserve: ${money(valueWithoutReserve, currency)}`],
    ["Mean bid up", mean(upKw), `down: ${mean(downKw)}`],
    [
      "Status",
      status,
      bound === undefined ? "safe, with no bound" : `proved gap ${money(Math.max(0, value - bound), currency)}`,
    ],
  ]);
}

/**
 * @param {ReserveAnswer} answer
 * @param {Plan} plan
 */
function bidTable({ blocks }, { grid }) {
  const rows = blocks.map(({ start, end, upKw, downKw }) => [
    spanText({ start: Date.parse(start), end: Date.parse(end) }, grid.zone),
    promisedKw(upKw),
    promisedKw(downKw),
  ]);
  return rows.length <= MOST_ROWS && table("Bids", ["Block", "Up (kW)", "Down (kW)"], rows, 1);
}
