/** @import { Goal, Objective } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { HorizonLink } from "./seriesField.js" */
import { group, hint, row, stack } from "../ui/blocks.js";
import { button, field, select } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { LimitFields } from "./limitFields.js";
import { SeriesField } from "./seriesField.js";

const EXAMPLE_TARIFF = "0.08 0.11 0.21 0.34 0.28 0.19 0.14 0.12 0.15 0.27 0.22 0.13";

/** What to minimise, against which base load and under which limits. */
export class GoalFields {
  #type = select([
    ["cost", "Lowest cost"],
    ["peak", "Lowest peak"],
    ["track", "Follow a target"],
  ]);
  #price;
  /** Sites may have tariffs of their own, so that a cost needs no price. */
  #hasSites;
  #exportPrice;
  #target;
  #baseLoad;
  #demandCharge = el("input", { type: "number", min: 0, step: "any", placeholder: "0" });
  /** @type {Set<LimitFields>} */
  #limits = new Set();
  #limitList = stack();
  /** @type {Record<string, HTMLElement>} */
  #sections;

  /**
   * @param {Survey} survey
   * @param {HorizonLink} horizon
   */
  constructor(survey, horizon) {
    this.#hasSites = survey.types.includes("site");
    const noPrice = this.#hasSites ? "only the sites’ own tariffs" : "one number, or several";
    this.#price = new SeriesField("Price (per kWh)", noPrice, horizon);
    this.#exportPrice = new SeriesField("Export price (per kWh)", "same as the price", horizon);
    this.#target = new SeriesField("Target net power (kW)", "one number, or several", horizon);
    this.#baseLoad = new SeriesField("Base load (kW)", "0", horizon);
    const example = button("Try an example.", () => this.#price.type(EXAMPLE_TARIFF), { class: "link" });
    this.#sections = {
      cost: stack(
        this.#price.element,
        hint("Several numbers share the horizon evenly. ", example),
        this.#exportPrice.element,
        field("Demand charge (per kW)", this.#demandCharge),
      ),
      track: this.#target.element,
    };
    const add = button("Add a limit", () => this.#addLimit(survey, horizon));
    this.elements = [
      group("Objective", field("Aim", this.#type), ...Object.values(this.#sections), this.#baseLoad.element),
      group("Grid limits", this.#limitList, row(add)),
    ];
    this.refresh();
  }

  /** After any change to the form. */
  refresh() {
    for (const [type, section] of Object.entries(this.#sections)) section.hidden = type !== this.#type.value;
    this.#seriesFields().forEach((series) => series.refresh());
  }

  /**
   * @param {Grid} grid
   * @returns {Goal}
   */
  read(grid) {
    const limits = [...this.#limits].map((limit) => limit.read(grid));
    return {
      objective: this.#objective(grid),
      baseLoadKw: this.#baseLoad.read(grid),
      limits: limits.length ? limits : undefined,
    };
  }

  /** @param {Grid} grid */
  remarks(grid) {
    return this.#seriesFields().flatMap((series) => series.remark(grid));
  }

  #seriesFields() {
    const own = { cost: [this.#price, this.#exportPrice], track: [this.#target] }[this.#type.value] ?? [];
    return [...own, this.#baseLoad, ...[...this.#limits].flatMap((limit) => limit.seriesFields())];
  }

  /**
   * @param {Grid} grid
   * @returns {Objective}
   */
  #objective(grid) {
    const type = this.#type.value;
    if (type === "track") return { type, targetKw: this.#target.require(grid) };
    if (type !== "cost") return { type };
    return {
      type,
      pricePerKwh: this.#hasSites ? this.#price.read(grid) : this.#price.require(grid),
      exportPricePerKwh: this.#exportPrice.read(grid),
      demandChargePerKw: this.#demandCharge.valueAsNumber || undefined,
    };
  }

  /**
   * @param {Survey} survey
   * @param {HorizonLink} horizon
   */
  #addLimit(survey, horizon) {
    const limit = new LimitFields(survey, horizon, () => {
      this.#limits.delete(limit);
      limit.element.remove();
      this.#limitList.dispatchEvent(new Event("change", { bubbles: true }));
      this.#limitList.parentElement?.querySelector("button")?.focus();
    });
    this.#limits.add(limit);
    this.#limitList.append(limit.element);
    limit.element.querySelector("input")?.focus();
  }
}
