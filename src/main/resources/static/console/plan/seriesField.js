/** @import { Series } from "../api/types.js" */
/** @import { Grid, Span } from "../model/time.js" */
/** @import { Loaded } from "./seriesDialog.js" */
import { Failure } from "../api/failure.js";
import { covers, cutTo, gridOfSeries, typedSeries } from "../model/series.js";
import { DAY, dateText, momentOf, spanText, wallTime } from "../model/time.js";
import { callout, hint, stack } from "../ui/blocks.js";
import { announce, button, field } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { SeriesDialog } from "./seriesDialog.js";

/**
 * @typedef {object} HorizonLink
 * @property {() => Grid | undefined} grid
 * @property {(start: number) => void} moveTo
 * @property {(span: Span) => boolean} hasDevices
 */

/**
 * A series: typed as numbers, or loaded from a file. A file from other days than the horizon is never moved silently;
 * the user moves the horizon to it, or names a day of it to use.
 */
export class SeriesField {
  #label;
  #horizon;
  /** @type {Loaded | undefined} */
  #loaded;
  #example;
  input = el("input");
  /** Holds what was loaded, so that kept inputs bring it back. */
  #kept = el("input", { type: "hidden", "aria-label": "Loaded series" });
  #day = el("input", { type: "date" });
  #dayField = field("Use the file’s values from this day", this.#day);
  #status = stack();
  #lastState = "";
  #fileButton;

  /**
   * @param {string} label
   * @param {string} placeholder
   * @param {HorizonLink} horizon
   * @param {string} [example] Made-up values to try.
   */
  constructor(label, placeholder, horizon, example = "") {
    this.#example = example;
    this.#label = label;
    this.#horizon = horizon;
    this.input.placeholder = placeholder;
    const load = (/** @type {Loaded | undefined} */ loaded) => {
      this.#load(loaded);
      this.#setDay("");
    };
    this.#fileButton = button("File…", () => (this.#loaded ? load(undefined) : new SeriesDialog(label, load)));
    this.#kept.addEventListener("input", () => this.#load(JSON.parse(this.#kept.value)));
    const entry = field(label, this.input, this.#fileButton);
    entry.classList.add("with-button");
    this.#dayField.hidden = true;
    this.element = el(
      "div",
      { class: "stack", role: "group", "aria-label": label },
      entry,
      this.#kept,
      this.#dayField,
      this.#status,
    );
  }

  useExample() {
    this.#load(undefined, this.#example);
    announce(this.input);
  }

  currency() {
    return this.#loaded?.currency;
  }

  /**
   * @param {Grid} grid
   * @returns {Series | undefined}
   */
  read(grid) {
    if (!this.#loaded) return typedSeries(this.#label, this.input, grid);
    if (!this.#covers(this.#loaded, grid)) {
      throw Failure.ofInput(
        `${this.#label}: the file does not cover the horizon. Choose one of the ways shown under that field.`,
        this.input,
      );
    }
    return cutTo(this.#loaded.series, grid, this.#delay(grid));
  }

  /**
   * @param {Grid} grid
   * @returns {Series}
   */
  require(grid) {
    const series = this.read(grid);
    if (series === undefined)
      throw Failure.ofInput(`${this.#label}: enter a number or several, or load a file.`, this.input);
    return series;
  }

  /**
   * What a reader of the result must know about this series.
   * @param {Grid} grid
   */
  remark(grid) {
    if (this.#example && this.input.value === this.#example) return [`${this.#label} is an example.`];
    const delay = this.#delay(grid);
    return delay === 0
      ? []
      : [`${this.#label}: the values from ${dateText(grid.start - delay, grid.zone)} on were used.`];
  }

  /** Says how the file's times lie to the horizon's, as they now are. */
  refresh() {
    const grid = this.#horizon.grid();
    const loaded = this.#loaded;
    this.#dayField.hidden = !loaded || !(this.#day.value || this.#dayField.contains(document.activeElement));
    // Leaving a field refreshes the form, and must not replace the button that is being pressed.
    const state = JSON.stringify([grid, loaded?.name, this.#day.value]);
    if (state === this.#lastState) return;
    this.#lastState = state;
    if (!grid || !loaded) return void fill(this.#status);
    const span = gridOfSeries(loaded.series, grid.zone);
    const runs = `The file runs from ${spanText(span, grid.zone)}`;
    if (this.#covers(loaded, grid)) return void fill(this.#status, hint(`${runs}.`));
    if (span.end - span.start < grid.end - grid.start) {
      return void fill(
        this.#status,
        callout("warn", `${runs}, which is shorter than the horizon. Shorten the horizon.`),
      );
    }
    const day = likeDay(span, grid);
    const borrow = (/** @type {number} */ start) => this.#setDay(wallTime(start, grid.zone).slice(0, 10));
    const move = (/** @type {number} */ start) => {
      this.#setDay("");
      this.#horizon.moveTo(start);
    };
    const other = day ?? span.start;
    const ways = [
      day !== undefined && button(`Use its values from ${dateText(day, grid.zone)}`, () => borrow(day)),
      this.#horizon.hasDevices({ start: other, end: other + grid.end - grid.start })
        ? button(`Move the horizon to ${dateText(other, grid.zone)}`, () => move(other))
        : day === undefined && hint("The fleet has nothing to plan then. Start the horizon at the file’s time of day."),
    ];
    fill(this.#status, callout("warn", el("p", {}, `${runs}, and does not cover the horizon.`), ...ways));
  }

  /**
   * @param {Loaded | undefined} loaded
   * @param {string} [text]
   */
  #load(loaded, text = "") {
    this.#loaded = loaded;
    this.input.value = loaded?.name ?? text;
    this.input.readOnly = Boolean(loaded);
    this.#lastState = "";
    this.#kept.value = loaded ? JSON.stringify(loaded) : "";
    this.#day.value = "";
    fill(this.#fileButton, loaded ? "Remove" : "File…");
  }

  /** @param {string} date */
  #setDay(date) {
    this.#day.value = date;
    announce(this.input);
    this.#fileButton.focus();
  }

  /**
   * The chosen day is laid on the horizon's first, at the same time of day.
   * @param {Grid} grid
   */
  #delay({ start, zone }) {
    return this.#day.value ? start - momentOf(this.#day.value + wallTime(start, zone).slice(10), zone) : 0;
  }

  /**
   * @param {Loaded} loaded
   * @param {Grid} grid
   */
  #covers({ series }, grid) {
    const delay = this.#delay(grid);
    return covers(gridOfSeries(series, grid.zone), { start: grid.start - delay, end: grid.end - delay });
  }
}

/**
 * A start within a file at the horizon's time of day: on the same date of another year, or else as early as it can be.
 * @param {Grid} span
 * @param {Grid} grid
 */
function likeDay(span, grid) {
  const wall = wallTime(grid.start, grid.zone);
  const [first, second, last] = [span.start, span.start + DAY, span.end].map((moment) => wallTime(moment, grid.zone));
  const sameDate = [first, last].map((other) => other.slice(0, 4) + wall.slice(4));
  const sameTime = [first, second].map((other) => other.slice(0, 10) + wall.slice(10));
  return [...sameDate, ...sameTime]
    .map((candidate) => momentOf(candidate, grid.zone))
    .find((start) => covers(span, { start, end: start + grid.end - grid.start }));
}
