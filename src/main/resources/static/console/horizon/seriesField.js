/** @import { Series } from "../api/types.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { Loaded } from "./seriesDialog.js" */
import { Failure } from "../api/failure.js";
import { covers, cutTo, gridOfSeries, typedSeries } from "../model/series.js";
import { DAY, dateText, momentOf, spanText, wallTime } from "../model/time.js";
import { callout, hint, stack } from "../ui/blocks.js";
import { button, field } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { SeriesDialog } from "./seriesDialog.js";

/** @typedef {{ grid: () => Grid | undefined, moveTo: (start: number) => void }} HorizonLink */

/**
 * A series: typed as numbers, or loaded from a file. A file from other days than the horizon is never moved silently;
 * the user moves the horizon to it, or names a day of it to use.
 */
export class SeriesField {
  #label;
  #horizon;
  /** @type {Loaded | undefined} */
  #loaded;
  #text = el("input");
  #day = el("input", { type: "date" });
  #dayField = field("Use the file’s values from this day", this.#day);
  #status = stack();
  #lastState = "";
  #fileButton;

  /**
   * @param {string} label
   * @param {string} placeholder
   * @param {HorizonLink} horizon
   */
  constructor(label, placeholder, horizon) {
    this.#label = label;
    this.#horizon = horizon;
    this.#text.placeholder = placeholder;
    this.#fileButton = button("File…", () =>
      this.#loaded ? this.#load(undefined) : new SeriesDialog(label, (loaded) => this.#load(loaded)),
    );
    const entry = field(label, this.#text, this.#fileButton);
    entry.classList.add("with-button");
    this.#dayField.hidden = true;
    this.element = el(
      "div",
      { class: "stack", role: "group", "aria-label": label },
      entry,
      this.#dayField,
      this.#status,
    );
  }

  /** @param {string} text */
  type(text) {
    this.#load(undefined, text);
  }

  /**
   * @param {Grid} grid
   * @returns {Series | undefined}
   */
  read(grid) {
    if (!this.#loaded) return typedSeries(this.#label, this.#text.value, grid);
    if (!this.#covers(this.#loaded, grid)) {
      throw Failure.ofInput(
        `${this.#label}: the file does not cover the horizon. Choose one of the ways shown under that field.`,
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
    if (series === undefined) throw Failure.ofInput(`${this.#label}: enter a number or several, or load a file.`);
    return series;
  }

  /**
   * What a reader of the result must know about this series.
   * @param {Grid} grid
   */
  remark(grid) {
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
    const move = () => {
      this.#setDay("");
      this.#horizon.moveTo(day ?? span.start);
    };
    const ways = [
      day !== undefined && button(`Use its values from ${dateText(day, grid.zone)}`, () => borrow(day)),
      button(`Move the horizon to ${dateText(day ?? span.start, grid.zone)}`, move),
    ];
    fill(this.#status, callout("warn", el("p", {}, `${runs}, and does not cover the horizon.`), ...ways));
  }

  /**
   * @param {Loaded | undefined} loaded
   * @param {string} [text]
   */
  #load(loaded, text = "") {
    this.#loaded = loaded;
    this.#text.value = loaded?.name ?? text;
    this.#text.readOnly = Boolean(loaded);
    this.#lastState = "";
    fill(this.#fileButton, loaded ? "Remove" : "File…");
    this.#setDay("");
  }

  /** @param {string} date */
  #setDay(date) {
    this.#day.value = date;
    this.#text.dispatchEvent(new Event("change", { bubbles: true }));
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
