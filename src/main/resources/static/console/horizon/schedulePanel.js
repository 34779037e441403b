/** @import { ScheduleAnswer } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { GoalFields, Plan } from "../plan/goalFields.js" */
/** @import { HorizonFields } from "../plan/horizonFields.js" */
import { meanPerStep } from "../model/series.js";
import { gainFigures } from "../plan/gainFigures.js";
import { provenance } from "../plan/provenance.js";
import { bindingTable, powerChart, priceChart, traceCharts } from "../plan/scheduleCharts.js";
import { empty, halves, hint, stack } from "../ui/blocks.js";
import { form } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { setpointsDownload, stepsDownload } from "../ui/downloads.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";
import { deviceField } from "../ui/queryFields.js";

const VIEWS = { byType: true, baseline: true };

/**
 * The best schedule. The page never holds all setpoints: a device's trace and their download each ask the query again,
 * and get the same schedule unless the fleet has changed or the time limit cuts the solver short.
 */
export class SchedulePanel {
  #fleet;
  #horizon;
  #goal;
  /** @type {{ plan: Plan, json: object } | undefined} */
  #shown;
  #device = el("input", { required: true });
  #schedule;
  #trace;

  /**
   * @param {Survey} survey
   * @param {HorizonFields} horizon
   * @param {GoalFields} goal
   */
  constructor({ fleet, suggestion }, horizon, goal) {
    this.#fleet = fleet;
    this.#horizon = horizon;
    this.#goal = goal;
    this.#device.value = suggestion.deviceId ?? "";
    const picker = form(
      { class: "row" },
      () => this.#traceDevice(),
      deviceField("Device", this.#device, fleet),
      el("button", {}, "Show its power and state"),
    );
    this.#schedule = new Panel("Schedule", fleet);
    this.#schedule.reset(empty("Choose an aim and its prices, then press Optimise."));
    this.#trace = new Panel("One device", fleet, picker);
    this.#trace.element.hidden = true;
    this.element = stack(this.#schedule.element, this.#trace.element);
  }

  solve() {
    this.#trace.reset();
    this.#trace.element.hidden = true;
    this.#schedule.element.scrollIntoView({ block: "nearest" });
    this.#schedule.run("Optimising", async (query) => {
      const { grid, scope } = this.#horizon.read();
      const plan = this.#goal.read(grid);
      const json = { ...scope, ...plan.goal };
      /** @type {ScheduleAnswer} */
      const answer = await query("optimize", { ...json, ...VIEWS });
      this.#shown = { plan, json };
      this.#trace.element.hidden = answer.activeDevices === 0;
      return this.#report(answer, plan, json);
    });
  }

  markStale() {
    this.#schedule.markStale("Optimise");
  }

  /**
   * @param {ScheduleAnswer} answer
   * @param {Plan} plan
   * @param {object} json
   */
  #report(answer, plan, json) {
    if (answer.activeDevices === 0) return [warningsNotice(answer), provenance(answer, plan)];
    const { grid, goal, currency } = plan;
    const fleet = this.#fleet;
    const columns = {
      kw: answer.kw,
      baselineKw: answer.baseline.kw,
      ...(goal.baseLoadKw === undefined ? {} : { baseLoadKw: meanPerStep(goal.baseLoadKw, grid) }),
    };
    return [
      gainFigures(answer, plan),
      warningsNotice(answer),
      powerChart(answer, plan),
      priceChart(goal.objective, grid, currency),
      bindingTable(answer, plan),
      provenance(answer, plan),
      setpointsDownload(
        { fleet, route: "optimize", json, fleetVersion: answer.fleetVersion },
        stepsDownload("Download schedule", `${fleet}-schedule.csv`, grid, columns),
      ),
      answer.status !== "optimal" &&
        hint(
          "Setpoints are solved for again. If the time limit stopped the solver, they may differ a little from this chart.",
        ),
    ];
  }

  /** The whole schedule is shown anew with the trace, so that the two are always of one answer. */
  #traceDevice() {
    if (!this.#shown) return;
    const { plan, json } = this.#shown;
    this.#trace.run("Tracing the device", async (query) => {
      /** @type {ScheduleAnswer} */
      const answer = await query("optimize", { ...json, ...VIEWS, trace: [this.#device.value] });
      this.#schedule.show(...this.#report(answer, plan, json));
      return (answer.traces ?? []).flatMap((trace) => [
        trace.kw.every((kw) => kw === 0) && hint(`${trace.id} neither draws nor gives power in this schedule.`),
        halves(...traceCharts(trace, plan.grid)),
      ]);
    });
  }
}
