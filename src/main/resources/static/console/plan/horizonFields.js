/** @import { Survey } from "../model/survey.js" */
/** @import { HorizonLink } from "./seriesField.js" */
import { Failure } from "../api/failure.js";
import { HOUR, MINUTE, gridOf, isoDuration, isoTime } from "../model/time.js";
import { fold, group, row } from "../ui/blocks.js";
import { field, select } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { STEP_CHOICES, selectionFields, timeFields, timeLimitField } from "../ui/queryFields.js";

/** When a plan runs, which devices take part, and how long the solver may work. */
export class HorizonFields {
  #start;
  #hours = el("input", { type: "number", min: 0, step: "any" });
  #step = select(STEP_CHOICES, "15");
  #selection;
  #timeLimit = timeLimitField();

  /**
   * @param {Survey} survey
   * @param {boolean} [selects] Whether it offers a choice of devices.
   */
  constructor(survey, selects = true) {
    const { start, end } = survey.suggestion;
    this.#start = timeFields("Start", start, survey);
    this.#hours.valueAsNumber = Math.max(1, Math.floor((end - start) / (HOUR / 4))) / 4;
    this.#selection = selectionFields(survey);
    this.element = group("Horizon", this.#start.element, row(field("Hours", this.#hours), field("Step", this.#step)));
    this.options = selects
      ? fold("Devices and time limit", this.#selection.element, this.#timeLimit.element)
      : fold("Time limit", this.#timeLimit.element);
    /** @type {HorizonLink} */
    this.link = { grid: () => this.#gridIfSound(), moveTo: this.#start.moveTo, hasDevices: survey.hasDevices };
  }

  /** @param {() => unknown} act */
  onChange(act) {
    for (const fields of [this.element, this.options]) fields.addEventListener("change", act);
  }

  /** The grid, and the fields that every query over it has. */
  read() {
    const grid = this.#grid();
    const horizon = { start: isoTime(grid.start, grid.zone), step: isoDuration(grid.step), steps: grid.steps };
    return { grid, scope: { horizon, select: this.#selection.read(), timeLimit: this.#timeLimit.read() } };
  }

  #grid() {
    const { moment, zone } = this.#start.read();
    const step = Number(this.#step.value) * MINUTE;
    const steps = Math.round(this.#hours.valueAsNumber * HOUR) / step;
    if (!Number.isInteger(steps) || steps < 1)
      throw Failure.ofInput("Hours: enter a length that is a whole number of steps.", this.#hours);
    return gridOf(moment, step, steps, zone);
  }

  /** A query says what is wrong with a horizon. */
  #gridIfSound() {
    try {
      return this.#grid();
    } catch {
      return undefined;
    }
  }
}
