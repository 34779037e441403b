/** @import { Call } from "../api/call.js" */
/** @import { Fleet, Goal, ScheduleAnswer } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { Grid } from "../model/time.js" */
import { fleetPath } from "../api/call.js";
import { ask, askForFile, follow } from "../api/client.js";
import { isoTime, spanText } from "../model/time.js";
import { callout, card, empty, hint, row, stack } from "../ui/blocks.js";
import { button, form } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { el, fill } from "../ui/dom.js";
import { warningsNotice } from "../ui/notices.js";
import { deviceField } from "../ui/queryFields.js";
import { saveAs } from "../ui/save.js";
import { Task } from "../ui/task.js";
import { scheduleReport, traceReport } from "./scheduleReport.js";

/** @typedef {{ grid: Grid, json: Goal, remarks: string[] }} Plan */

/**
 * The best schedule. The page never holds all setpoints: a device's trace and their download each ask the query again,
 * and get the same schedule unless the fleet has changed or the time limit cuts the solver short.
 */
export class SchedulePanel {
  #fleet;
  /** @type {{ plan: Plan, answer: ScheduleAnswer } | undefined} */
  #shown;
  #device = el("input", { required: true });
  #stale = el("div");
  #result = stack(empty("Choose an aim and its prices, then press Optimise."));
  #trace = el("div");
  #task = new Task();
  #tracing = new Task();
  #saving = new Task();
  #curl = new CurlButton();
  #traceCurl = new CurlButton();
  #deviceCard;

  /** @param {Survey} survey */
  constructor({ fleet, suggestion }) {
    this.#fleet = fleet;
    this.#device.value = suggestion.deviceId ?? "";
    const picker = form(
      { class: "row" },
      () => this.#traceDevice(),
      deviceField("Device", this.#device, fleet),
      el("button", {}, "Show its power and state"),
    );
    this.#deviceCard = card("One device", [this.#traceCurl.element], picker, this.#tracing.element, this.#trace);
    this.#deviceCard.hidden = true;
    this.element = stack(
      card("Schedule", [this.#curl.element], this.#task.element, this.#stale, this.#result),
      this.#deviceCard,
    );
  }

  /** @param {() => Plan} read May refuse the form. */
  solve(read) {
    this.#shown = undefined;
    this.#deviceCard.hidden = true;
    for (const task of [this.#tracing, this.#saving]) task.clear();
    for (const part of [this.#stale, this.#result, this.#trace]) fill(part);
    for (const curl of [this.#curl, this.#traceCurl]) curl.set();
    this.#task.run("Optimising", async (watch) => {
      const plan = read();
      const call = this.#call(plan, { byType: true });
      this.#curl.set(call);
      this.#show(plan, await follow(call, watch));
    });
    this.#task.element.scrollIntoView({ block: "center" });
  }

  markStale() {
    fill(
      this.#stale,
      this.#shown && callout("warn", "The form has changed since this schedule. Press Optimise again."),
    );
  }

  /**
   * @param {Plan} plan
   * @param {object} wanted
   * @returns {Call}
   */
  #call(plan, wanted) {
    return { path: fleetPath(this.#fleet, "optimize"), json: { ...plan.json, ...wanted } };
  }

  /**
   * @param {Plan} plan
   * @param {ScheduleAnswer} answer
   */
  #show(plan, answer) {
    const { grid, json, remarks } = plan;
    const setpoints = { ...this.#call(plan, { setpoints: true }), accept: "text/csv" };
    this.#shown = { plan, answer };
    this.#deviceCard.hidden = false;
    fill(
      this.#result,
      scheduleReport(answer, json, grid),
      warningsNotice(answer),
      hint([`${spanText(grid, grid.zone)}, fleet version ${answer.fleetVersion}.`, ...remarks].join(" ")),
      row(
        button("Download schedule", () => saveAs(`${this.#fleet}-schedule.csv`, scheduleCsv(answer.kw, grid))),
        button("Download setpoints", () => this.#saveSetpoints(setpoints, answer)),
      ),
      answer.status !== "optimal" &&
        hint(
          "Setpoints are solved for again. If the time limit stopped the solver, they may differ a little from this chart.",
        ),
      this.#saving.element,
    );
  }

  /**
   * @param {Call} call
   * @param {ScheduleAnswer} plotted
   */
  #saveSetpoints(call, plotted) {
    this.#saving.run("Preparing the setpoints", async (watch) => {
      const file = await askForFile(call, watch);
      saveAs(`${this.#fleet}-setpoints.csv`, file);
      /** @type {Fleet} */
      const { version } = await ask({ path: fleetPath(this.#fleet) }, watch);
      if (version === plotted.fleetVersion) return;
      fill(
        this.#stale,
        callout("warn", `The fleet is now at version ${version}, so the setpoints may not add up to this chart.`),
      );
    });
  }

  /** The whole schedule is shown anew with the trace, so that the two are always of one answer. */
  #traceDevice() {
    const plan = this.#shown?.plan;
    if (!plan) return;
    const call = this.#call(plan, { byType: true, trace: [this.#device.value] });
    this.#traceCurl.set(call);
    fill(this.#trace);
    this.#tracing.run("Tracing the device", async (watch) => {
      /** @type {ScheduleAnswer} */
      const answer = await follow(call, watch);
      this.#show(plan, answer);
      fill(this.#trace, ...(answer.traces ?? []).map((trace) => traceReport(trace, plan.grid)));
    });
  }
}

/**
 * The plotted schedule, in the columns that the API's CSV has.
 * @param {number[]} kw
 * @param {Grid} grid
 */
function scheduleCsv(kw, { start, step, zone }) {
  const rows = kw.map((power, t) => [isoTime(start + t * step, zone), isoTime(start + (t + 1) * step, zone), power]);
  return new Blob([["start,end,kw", ...rows, ""].join("\r\n")], { type: "text/csv" });
}
