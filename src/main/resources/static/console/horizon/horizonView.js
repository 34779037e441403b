/** @import { Survey } from "../model/survey.js" */
import { Failure } from "../api/failure.js";
import { HOUR, MINUTE, gridOf, isoDuration, isoTime } from "../model/time.js";
import { group, row, stack } from "../ui/blocks.js";
import { field, form, select, settled } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { STEP_CHOICES, selectionFields, timeFields, timeLimitField } from "../ui/queryFields.js";
import { EnvelopePanel } from "./envelopePanel.js";
import { GoalFields } from "./goalFields.js";
import { SchedulePanel } from "./schedulePanel.js";

/** What a fleet can do over a horizon, and what it should do. */
export class HorizonView {
  #start;
  #selection;
  #goal;
  #hours = el("input", { type: "number", min: 0, step: "any" });
  #step = select(STEP_CHOICES, "15");
  #timeLimit = timeLimitField();
  #envelope;
  #schedule;

  /** @param {Survey} survey */
  constructor(survey) {
    const { start, end } = survey.suggestion;
    this.#start = timeFields("Start", start, survey);
    this.#hours.valueAsNumber = Math.max(1, Math.floor((end - start) / (HOUR / 4))) / 4;
    this.#selection = selectionFields(survey);
    this.#goal = new GoalFields(survey, { grid: () => this.#gridIfSound(), moveTo: this.#start.moveTo });
    this.#envelope = new EnvelopePanel(survey.fleet);
    this.#schedule = new SchedulePanel(survey);
    this.element = el("div", { class: "split" }, this.#form(), stack(this.#schedule.element, this.#envelope.element));
    this.#loadEnvelope();
  }

  #form() {
    const length = row(field("Hours", this.#hours), field("Step", this.#step));
    const scope = [group("Horizon", this.#start.element, length), group("Devices", this.#selection.element)];
    const reload = settled(() => this.#loadEnvelope());
    scope.forEach((fields) => fields.addEventListener("change", reload));
    this.#timeLimit.element.addEventListener("change", () => this.#envelope.isEmpty() && reload());
    const made = form(
      { class: "card", "aria-label": "Horizon" },
      () => this.#schedule.solve(() => this.#plan()),
      ...scope,
      ...this.#goal.elements,
      el("div", { class: "submit" }, this.#timeLimit.element, el("button", { class: "primary" }, "Optimise")),
    );
    made.addEventListener("change", () => {
      this.#goal.refresh();
      this.#schedule.markStale();
    });
    return made;
  }

  #loadEnvelope() {
    this.#envelope.load(() => ({ grid: this.#grid(), json: this.#scope() }));
  }

  #grid() {
    const { moment, zone } = this.#start.read();
    const step = Number(this.#step.value) * MINUTE;
    const steps = Math.round(this.#hours.valueAsNumber * HOUR) / step;
    if (!Number.isInteger(steps) || steps < 1)
      throw Failure.ofInput("Hours: enter a length that is a whole number of steps.");
    return gridOf(moment, step, steps, zone);
  }

  /** The envelope's panel says what is wrong with a horizon. */
  #gridIfSound() {
    try {
      return this.#grid();
    } catch {
      return undefined;
    }
  }

  #scope() {
    const { start, step, steps, zone } = this.#grid();
    const horizon = { start: isoTime(start, zone), step: isoDuration(step), steps };
    return { horizon, select: this.#selection.read(), timeLimit: this.#timeLimit.read() };
  }

  #plan() {
    const grid = this.#grid();
    return { grid, json: { ...this.#scope(), ...this.#goal.read(grid) }, remarks: this.#goal.remarks(grid) };
  }
}
