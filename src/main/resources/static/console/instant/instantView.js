/** @import { Call } from "../api/call.js" */
/** @import { Survey } from "../model/survey.js" */
import { fleetPath } from "../api/call.js";
import { PqChart } from "../charts/pqChart.js";
import { count, percent } from "../model/format.js";
import { isoTime } from "../model/time.js";
import { card, fold, group, hint, split, stack, stats } from "../ui/blocks.js";
import { field, form, select, settled } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { el, fill } from "../ui/dom.js";
import { keepInputs } from "../ui/keptInputs.js";
import { STEP_CHOICES, deviceField, selectionFields, timeFields, timeLimitField } from "../ui/queryFields.js";
import { Task } from "../ui/task.js";
import { DispatchPanel } from "./dispatchPanel.js";
import { Layer, warningsOf } from "./layer.js";

/** What a fleet, or one device, can do at one moment. */
export class InstantView {
  #fleet;
  #time;
  #selection;
  #hold = select(STEP_CHOICES, "15");
  #device = el("input", { type: "search", placeholder: "all that are selected" });
  #stages = el("input", { type: "range", min: 0, max: 4, value: 1 });
  #timeLimit = timeLimitField();
  /** From back to front. */
  #layers = [
    new Layer("exact", "True sum"),
    new Layer("hull", "Hull of boxes"),
    new Layer("boxes", "Boxes"),
    new Layer("homothet", "Homothet"),
  ];
  /** @type {PqChart} */
  #chart = new PqChart((point) => this.#dispatch.send(point));
  #dispatch;
  #lastScope = "";
  #notes = stack();
  #task = new Task();
  #curl = new CurlButton();

  /** @param {Survey} survey */
  constructor(survey) {
    this.#fleet = survey.fleet;
    this.#time = timeFields("Time", survey.suggestion.instant, survey);
    this.#selection = selectionFields(survey);
    this.#dispatch = new DispatchPanel(
      survey.fleet,
      () => this.#scope(),
      (outcome) => this.#chart.showOutcome(outcome),
    );
    const capability = card("Capability", [this.#curl.element], this.#chart.element, this.#task.element, this.#notes);
    this.element = split(this.#form(), capability, this.#dispatch.element);
    this.#refresh();
  }

  #form() {
    const stage = el("output", {}, this.#stages.value);
    this.#stages.addEventListener("input", () => fill(stage, this.#stages.value));
    const made = form(
      { class: "card", "aria-label": "Instant" },
      () => {
        this.#layers.forEach((layer) => layer.forget());
        this.#refresh();
      },
      group("Instant", this.#time.element, field("Held for", this.#hold)),
      group(
        "Sets and coverage",
        ...this.#layers.map((layer) => layer.element),
        hint("Coverage is the share of the true sum’s area; a flat or non-convex set has none."),
        el("div", { class: "slider" }, field("Stages of boxes", this.#stages), stage),
      ),
      fold(
        "Devices and time limit",
        this.#selection.element,
        deviceField("One device’s decomposition", this.#device, this.#fleet),
        this.#timeLimit.element,
      ),
      el("button", {}, "Refresh"),
    );
    keepInputs(`instant ${this.#fleet}`, made);
    made.addEventListener(
      "change",
      settled(() => this.#refresh()),
    );
    return made;
  }

  /** The fields that every query of this view has. */
  #scope() {
    const { moment, zone } = this.#time.read();
    return {
      instant: { at: isoTime(moment, zone), holdFor: `PT${this.#hold.value}M` },
      select: this.#device.value ? { ids: [this.#device.value] } : this.#selection.read(),
      timeLimit: this.#timeLimit.read(),
    };
  }

  /** A form that cannot be read takes the last answer away. */
  #scopeOrClear() {
    try {
      return this.#scope();
    } catch (error) {
      this.#layers.forEach((layer) => layer.forget());
      this.#dispatch.clear();
      this.#show();
      throw error;
    }
  }

  /**
   * @param {string} method
   * @returns {Call}
   */
  #callFor(method) {
    const boxes = ["boxes", "hull"].includes(method) ? { stages: this.#stages.valueAsNumber } : undefined;
    const route =
      method === "boxes" && this.#device.value ? ["devices", this.#device.value, "decompose"] : ["aggregate"];
    return { path: fleetPath(this.#fleet, ...route), json: { ...this.#scope(), method, boxes } };
  }

  /** One query at a time, so that the page never fills the service's queue. A refused method does not stop the others. */
  #refresh() {
    this.#task.run("Adding up the devices", async (watch) => {
      const scope = JSON.stringify(this.#scopeOrClear());
      if (scope !== this.#lastScope) this.#dispatch.clear();
      this.#lastScope = scope;
      this.#layers.forEach((layer) => layer.aim(this.#callFor(layer.method)));
      this.#show();
      /** @type {unknown[]} */
      const refusals = [];
      for (const layer of this.#layers) {
        await layer.load(watch).catch((error) => refusals.push(error));
        watch.signal?.throwIfAborted();
        this.#show();
      }
      if (refusals.length) throw refusals[0];
    });
  }

  #show() {
    const answers = this.#layers.flatMap((layer) => layer.answer ?? []);
    const byStage = answers.find((answer) => answer.coverageByStage)?.coverageByStage;
    this.#chart.showShapes(this.#layers.flatMap((layer) => layer.shapes()));
    this.#curl.set(...this.#layers.flatMap((layer) => layer.call ?? []));
    fill(
      this.#notes,
      byStage && stats(byStage.map((ratio, stage) => [`Coverage to stage ${stage}`, percent(ratio)])),
      answers[0] &&
        hint(
          `${count(answers[0].devices, "device")}, fleet version ${answers[0].fleetVersion}. Every point of every set can be delivered.`,
        ),
      warningsOf(this.#layers),
    );
  }
}
