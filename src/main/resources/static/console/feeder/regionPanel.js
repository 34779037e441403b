/** @import { SetAnswer } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { GoalFields } from "../plan/goalFields.js" */
/** @import { HorizonFields } from "../plan/horizonFields.js" */
import { PqChart } from "../charts/pqChart.js";
import { percent } from "../model/format.js";
import { isoTime, timeText } from "../model/time.js";
import { hint, key, row } from "../ui/blocks.js";
import { button } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

/**
 * What the fleet can do at the time on the map, with and without its feeder's limits.
 * @param {Survey} survey
 * @param {HorizonFields} horizon
 * @param {GoalFields} goal
 */
export function regionPanel({ fleet, suggestion }, horizon, goal) {
  let moment = suggestion.instant;
  const draw = () =>
    panel.run("Finding the secure region", async (query) => {
      const { grid, scope } = horizon.read();
      const at = moment >= grid.start && moment < grid.end ? moment : grid.start;
      const json = {
        ...scope,
        horizon: undefined,
        instant: { at: isoTime(at, grid.zone), holdFor: scope.horizon.step },
      };
      /** @type {SetAnswer} */
      const free = await query("aggregate", json);
      /** @type {SetAnswer} */
      const secure = await query("aggregate", { ...json, network: { ...goal.networkLimits(), reactive: undefined } });
      const chart = new PqChart();
      chart.showShapes([...shapesOf(free, "natural"), ...shapesOf(secure, "exact")]);
      const share = areaOf(secure) / areaOf(free);
      return [
        warningsNotice(secure),
        chart.element,
        el(
          "div",
          { class: "legend" },
          key("set", "natural", "without the feeder"),
          key("set", "exact", "within its limits"),
        ),
        hint(
          `${timeText(at, grid.zone)}, from each device’s stored state.`,
          share >= 0 && share < Infinity && ` The feeder leaves ${percent(share)} of the area.`,
        ),
      ];
    });
  /** @type {Panel} */
  const panel = new Panel("P-Q region", fleet, row(button("Draw for the time on the map", draw, { class: "primary" })));
  panel.reset(
    hint("The real and reactive power that the fleet can hold for one step, with and without the feeder’s limits."),
  );
  return {
    element: panel.element,
    markStale: () => panel.markStale("Draw"),
    moveTo: (/** @type {number} */ other) => (moment = other),
  };
}

/**
 * @param {SetAnswer} answer
 * @param {string} tone
 */
function shapesOf({ polytopes = [] }, tone) {
  return polytopes.map(({ vertices }) => ({ style: `set tone-${tone}`, vertices }));
}

/**
 * Not a number where the set has several polygons, since they may overlap.
 * @param {SetAnswer} answer
 */
function areaOf({ polytopes = [] }) {
  if (polytopes.length !== 1) return NaN;
  const [{ vertices }] = polytopes;
  const twice = vertices.map(
    ([x, y], k) => x * vertices[(k + 1) % vertices.length][1] - y * vertices[(k + 1) % vertices.length][0],
  );
  const area = twice.reduce((sum, part) => sum + part, 0) / 2;
  return area > 1e-9 ? area : NaN;
}
