/** A feeder through the day, as maps that follow a slider and as charts: doing nothing, and beside it any plan. */

/** @import { Topology } from "../api/types.js" */
/** @import { Curve } from "../charts/timeChart.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { Flow } from "./flow.js" */
/** @import { Layout } from "./layout.js" */
import { timeChart } from "../charts/timeChart.js";
import { number, perUnit, percent } from "../model/format.js";
import { HOUR, timeText } from "../model/time.js";
import { halves, hint, table } from "../ui/blocks.js";
import { field } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { FeederMap, mapLegend } from "./feederMap.js";

/** @typedef {{ label: string, tone: string, flow: Flow }} Case */

/**
 * @param {{ topology: Topology, layout: Layout }} feeder
 * @param {Grid} grid
 * @param {Case[]} cases The first is that of doing nothing.
 * @param {(moment: number) => unknown} onMoment Runs with the time that the maps show.
 */
export function flowReport({ topology, layout }, grid, cases, onMoment) {
  const { limits } = cases[0].flow;
  const maps = cases.map(({ label, flow }) => new FeederMap(label, topology, layout, flow));
  const slider = el("input", { type: "range", min: 0, max: grid.steps - 1 });
  const time = el("output");
  const showStep = (/** @type {number} */ step) => {
    const moment = grid.start + step * grid.step;
    slider.valueAsNumber = step;
    fill(time, (slider.ariaValueText = timeText(moment, grid.zone)));
    maps.forEach((map) => map.showStep(step));
    onMoment(moment);
  };
  slider.addEventListener("input", () => showStep(slider.valueAsNumber));
  showStep(cases[0].flow.worstStep());
  /** @type {(label: string, value: number) => Curve} */
  const limit = (label, value) => ({ label, style: "dashed", tone: "limit", values: Array(grid.steps).fill(value) });
  /** @type {Curve[]} */
  const voltages = cases.map(({ label, tone, flow }) => ({
    label,
    style: "band",
    tone,
    floor: flow.lowestPu,
    values: flow.highestPu,
  }));
  /** @type {Curve[]} */
  const loadings = cases.map(({ label, tone, flow }) => ({
    label,
    style: "line",
    tone,
    values: flow.highestLoading.map((share) => 100 * share),
  }));
  return [
    halves(...maps.map((map) => map.element)),
    mapLegend(limits),
    el("div", { class: "slider" }, field("Time on the map", slider), time),
    halves(
      timeChart({
        title: "Lowest to highest voltage (pu)",
        grid,
        height: 200,
        relative: true,
        format: perUnit,
        curves: [
          ...voltages,
          { ...limit("limits", limits.maxVoltagePu), floor: Array(grid.steps).fill(limits.minVoltagePu) },
        ],
        onPick: showStep,
      }),
      timeChart({
        title: "Highest loading (%)",
        grid,
        height: 200,
        curves: [...loadings, limit("limit", 100 * limits.maxLoading)],
        onPick: showStep,
      }),
    ),
    summary(cases, grid),
    hint(
      "A bus has the colour of its worst phase. The voltage limits hold only at nodes with a device or a load. A click on a chart moves the map to that time.",
      !layout.toScale && " The file has too few coordinates, so the feeder is drawn as a tree.",
    ),
  ];
}

/**
 * @param {Case[]} cases
 * @param {Grid} grid
 */
function summary(cases, grid) {
  const rows = cases.map(({ label, flow }) => [
    label,
    `${perUnit(Math.min(...flow.lowestPu))} pu`,
    `${perUnit(Math.max(...flow.highestPu))} pu`,
    percent(Math.max(...flow.highestLoading)),
    `${number((flow.lossKw.reduce((sum, kw) => sum + kw, 0) * grid.step) / HOUR)} kWh`,
  ]);
  return table(
    "Extremes",
    ["Over the horizon", "Lowest voltage", "Highest voltage", "Highest loading", "Losses"],
    rows,
    1,
  );
}
