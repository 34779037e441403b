/** @import { Limit } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { HorizonLink } from "./seriesField.js" */
import { Failure } from "../api/failure.js";
import { row } from "../ui/blocks.js";
import { button } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { tagField } from "../ui/queryFields.js";
import { SeriesField } from "./seriesField.js";

/** One grid limit: on net power, or on the devices with a tag and their own base load. */
export class LimitFields {
  #tag;
  #import;
  #export;
  #baseLoad;

  /**
   * @param {Survey} survey
   * @param {HorizonLink} horizon
   * @param {() => void} remove
   */
  constructor(survey, horizon, remove) {
    this.#tag = tagField("On devices with the tag", "none: on net power", survey);
    this.#import = new SeriesField("Most import (kW)", "no limit", horizon);
    this.#export = new SeriesField("Most export (kW)", "no limit", horizon);
    this.#baseLoad = new SeriesField("Other load behind it (kW)", "0", horizon);
    this.#baseLoad.element.hidden = true;
    this.#tag.element.addEventListener("input", () => (this.#baseLoad.element.hidden = !this.#tag.isSet()));
    const parts = [this.#tag, this.#import, this.#export, this.#baseLoad].map((part) => part.element);
    this.element = el(
      "div",
      { class: "stack inset" },
      ...parts,
      row(button("Remove this limit", remove, { class: "link" })),
    );
  }

  /** Those in use. */
  seriesFields() {
    return [this.#import, this.#export, ...(this.#tag.isSet() ? [this.#baseLoad] : [])];
  }

  /**
   * @param {Grid} grid
   * @returns {Limit}
   */
  read(grid) {
    const [maxImportKw, maxExportKw, baseLoadKw] = this.seriesFields().map((series) => series.read(grid));
    if (maxImportKw === undefined && maxExportKw === undefined) {
      throw Failure.ofInput("Give each limit a most import or a most export, or remove it.", this.#import.input);
    }
    return { select: this.#tag.read(), maxImportKw, maxExportKw, baseLoadKw };
  }
}
