/** @import { Goal, Objective } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { HorizonLink } from "./seriesField.js" */
import { fold, group, hint, row, stack } from "../ui/blocks.js";
import { announce, button, checkField, field, numberInput, select } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { LimitFields } from "./limitFields.js";
import { networkFields } from "./networkFields.js";
import { SeriesField } from "./seriesField.js";

/**
 * @typedef {object} Plan What a report needs to know of the question.
 * @property {Grid} grid
 * @property {Goal} goal
 * @property {string} [currency]
 * @property {string[]} remarks What a reader must know about the series that were used.
 */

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
  #hasTariffs;
  #hasFeeder;
  #exportPrice;
  #target;
  #baseLoad;
  #demandCharge = numberInput(undefined, "0");
  /** @type {LimitFields[]} */
  #limits = [];
  /** Holds their number, so that kept inputs bring them back. */
  #limitCount = el("input", { type: "hidden", "aria-label": "Limits", value: 0 });
  #limitList = stack();
  #secure = el("input", { type: "checkbox" });
  #network = networkFields();
  /** @type {[type: string, section: HTMLElement][]} */
  #sections;

  /**
   * @param {Survey} survey
   * @param {HorizonLink} horizon
   * @param {{ costOnly?: boolean, secure?: boolean }} [fixed] What the view does not leave to the user.
   */
  constructor(survey, horizon, { costOnly = false, secure = false } = {}) {
    this.#hasTariffs = survey.hasTariffs;
    this.#hasFeeder = survey.hasFeeder;
    const noPrice = this.#hasTariffs ? "only the sites’ own tariffs" : "one number, or several";
    this.#price = new SeriesField("Price (per kWh)", noPrice, horizon, EXAMPLE_TARIFF);
    this.#exportPrice = new SeriesField("Export price (per kWh)", "same as the price", horizon);
    this.#target = new SeriesField("Target net power (kW)", "one number, or several", horizon);
    this.#baseLoad = new SeriesField("Base load (kW)", "0", horizon);
    const example = button("Try an example.", () => this.#price.useExample(), { class: "link" });
    const advice = this.#hasTariffs
      ? "A price adds to the sites’ tariffs. "
      : "Several numbers share the horizon evenly. ";
    const price = stack(this.#price.element, hint(advice, example));
    const tariff = stack(this.#exportPrice.element, field("Demand charge (per kW)", this.#demandCharge));
    this.#sections = [
      ["cost", price],
      ["cost", tariff],
      ["track", this.#target.element],
    ];
    this.#secure.checked = secure;
    const choice = !secure && checkField(this.#secure, "Keep the feeder’s limits");
    const add = button("Add a limit", () => {
      this.#addLimit(survey, horizon).element.querySelector("input")?.focus();
      this.#countLimits();
    });
    this.#limitCount.addEventListener("input", () => {
      while (this.#limits.length < Number(this.#limitCount.value)) this.#addLimit(survey, horizon);
    });
    this.elements = [
      survey.hasFeeder && group("Voltage and loading", choice, this.#network.element),
      group("Objective", !costOnly && field("Aim", this.#type), price, this.#target.element),
      fold("Base load and tariff", this.#baseLoad.element, tariff),
      fold("Grid limits", this.#limitCount, this.#limitList, row(add)),
    ];
    this.refresh();
  }

  /** Where no site has a tariff, a plan needs a price. */
  suggestPrice() {
    if (!this.#hasTariffs) this.#price.useExample();
  }

  /** After any change to the form. */
  refresh() {
    for (const [type, section] of this.#sections) section.hidden = type !== this.#type.value;
    this.#network.element.hidden = !this.#secure.checked;
    this.#seriesFields().forEach((series) => series.refresh());
  }

  /**
   * @param {Grid} grid
   * @returns {Plan}
   */
  read(grid) {
    const limits = this.#limits.map((limit) => limit.read(grid));
    const goal = {
      objective: this.#objective(grid),
      baseLoadKw: this.#baseLoad.read(grid),
      limits: limits.length ? limits : undefined,
      network: this.#secure.checked ? this.networkLimits() : undefined,
    };
    const remarks = this.#seriesFields().flatMap((series) => series.remark(grid));
    if (this.#hasTariffs && goal.objective.pricePerKwh !== undefined)
      remarks.push("The fleet pays the price on top of the sites’ own tariffs.");
    if (this.#hasFeeder && !goal.network) remarks.push("The feeder’s limits were not checked.");
    return { grid, goal, currency: this.#price.currency(), remarks };
  }

  networkLimits() {
    return this.#network.read();
  }

  #seriesFields() {
    const own = { cost: [this.#price, this.#exportPrice], track: [this.#target] }[this.#type.value] ?? [];
    return [...own, this.#baseLoad, ...this.#limits.flatMap((limit) => limit.seriesFields())];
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
      pricePerKwh: this.#hasTariffs ? this.#price.read(grid) : this.#price.require(grid),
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
      this.#limits = this.#limits.filter((other) => other !== limit);
      limit.element.remove();
      this.#countLimits();
      this.#limitList.nextElementSibling?.querySelector("button")?.focus();
    });
    this.#limits.push(limit);
    this.#limitList.append(limit.element);
    return limit;
  }

  #countLimits() {
    this.#limitCount.value = `${this.#limits.length}`;
    announce(this.#limitCount);
  }
}
