/** @import { Catalogue, Field } from "../api/catalogue.js" */
/** @import { Outline } from "../api/types.js" */
/** @import { Question } from "../ui/fileFields.js" */
import { row, stack, table } from "../ui/blocks.js";
import { POINTED_OUT, button, checkField, field, select } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { columnChoices } from "../ui/fileFields.js";
import { guessSessions } from "./guess.js";

/**
 * @typedef {object} Controls
 * @property {HTMLSelectElement} column
 * @property {HTMLSelectElement} clock For a time whose column holds only the date.
 * @property {HTMLSelectElement} [unit]
 * @property {HTMLInputElement | HTMLSelectElement} value
 */

/** @type {Field[]} */
const COMMON = [
  { name: "type", meaning: "The kind of device", required: true },
  { name: "id", meaning: "Unique in the fleet. In a value, {line} stands for the row’s line", required: true },
];

/** @type {[RegExp, string[]][]} */
const UNITS = [
  [/PerKwh$/, ["per kWh", "ct/kWh", "per MWh"]],
  [/PerKw$/, ["per kW", "ct/kW", "per MW"]],
  [/Kw$|^kw$/, ["W", "kW", "MW"]],
  [/Kva$/, ["VA", "kVA", "MVA"]],
  [/Kwh$/, ["Wh", "kWh", "MWh"]],
  [/^duration$/, ["min", "h", "s"]],
  [/soc$|Efficiency$|Factor$|PerHour$/i, ["%"]],
];

/** For each field of a device: the column that holds it, its unit, and a value for rows that lack one. */
export class Mapping {
  #outline;
  #catalogue;
  /** The header that the service finds by itself, by field. */
  #found;
  /** @type {Map<string, Controls>} */
  #controls = new Map();
  #optional = el("input", { type: "checkbox" });
  #tag = el("input", { placeholder: "feeder" });
  #rows = el("div", { class: "mapping" });
  element = stack(
    this.#rows,
    row(
      checkField(this.#optional, "Show optional fields"),
      field("New tag", this.#tag),
      button("Add tag", () => this.#addTag()),
    ),
  );

  /**
   * @param {Outline} outline
   * @param {Catalogue} catalogue
   * @param {string} idPattern For rows without an id.
   */
  constructor(outline, catalogue, idPattern) {
    this.#outline = outline;
    this.#catalogue = catalogue;
    const guessed = outline.columns.type ? undefined : guessSessions(outline);
    this.#found = new Map(Object.entries(outline.columns).map(([name, [header]]) => [name, header]));
    for (const [name, header] of [...Object.entries(guessed ?? {}), ...this.#found])
      this.#controlsOf(name).column.value = header;
    if (guessed) this.#controlsOf("type").value.value = "ev";
    if (!this.#controlsOf("id").column.value) this.#controlsOf("id").value.value = idPattern;
    const { column, value } = this.#controlsOf("type");
    for (const control of [column, value, this.#optional]) control.addEventListener("change", () => this.#lay());
    this.#lay();
  }

  /** The parameters of an import. A column that the service finds by itself is not named. */
  read() {
    const parameters = this.#fields().flatMap(({ name }) => {
      const { column, clock, value, unit } = this.#controlsOf(name);
      const headers = clock.value ? [column.value, clock.value] : column.value;
      const found = this.#found.get(name) ?? "";
      return [
        [`column.${name}`, headers === found ? undefined : headers],
        [`set.${name}`, value.value || undefined],
        [`unit.${name}`, unit?.value || undefined],
      ];
    });
    return Object.fromEntries(parameters);
  }

  /**
   * Shows the columns that a dry run has found by itself. They depend on the type: only an appliance has a duration.
   * @param {Outline} outline
   */
  follow({ columns }) {
    const moved = this.#fields().filter(({ name }) => {
      const { column, clock } = this.#controlsOf(name);
      return !clock.value && column.value === (this.#found.get(name) ?? "") && column.value !== headerOf(columns, name);
    });
    for (const { name } of moved) {
      this.#found.set(name, headerOf(columns, name));
      this.#controlsOf(name).column.value = headerOf(columns, name);
    }
    if (moved.length) this.#lay();
  }

  /**
   * For each field, what to ask where the service finds no column for it.
   * @returns {Question[]}
   */
  questions() {
    return this.#fields()
      .filter(({ name }) => !name.startsWith("tags."))
      .map(({ name }) => [
        new RegExp(`no column gives ${name}\\.|give column\\.${name} or `),
        `The file has no column for ${name}. Choose one, or enter a value for all rows.`,
        this.#controlsOf(name).value,
      ]);
  }

  /** Those of the one type that all rows have, or of every type where a column gives it. */
  #fields() {
    const type = this.#controlsOf("type");
    const own = this.#catalogue.get(type.value.value) ?? [];
    const others = type.column.value ? [...this.#catalogue.values()].flat() : [];
    const tags = [...this.#controls.keys()].filter((name) => name.startsWith("tags."));
    /** @type {Field[]} */
    const all = [
      ...COMMON,
      ...own,
      ...others.map((other) => ({ ...other, required: false })),
      ...tags.map((name) => ({ name, meaning: "A label to select devices by", required: false })),
    ];
    return all.filter(({ name }, k) => all.findIndex((first) => first.name === name) === k);
  }

  #lay() {
    const focused = document.activeElement;
    const rows = this.#fields().flatMap(({ name, meaning, required, fallback, isTime }) => {
      const { column, clock, value, unit } = this.#controlsOf(name);
      const inUse = column.value || value.value || value.ariaInvalid || name.startsWith("tags.");
      if (!(required || inUse || this.#optional.checked)) return [];
      if (value instanceof HTMLInputElement) value.placeholder = `${fallback ?? ""}`;
      const title = el("div", {}, el("code", {}, name), required && " *", el("div", { class: "hint" }, meaning));
      return [[title, column, isTime ? clock : unit, value]];
    });
    fill(
      this.#rows,
      table(
        "Mapping",
        ["Field (* required)", "Column", "Unit, or column of the hour", "Value for rows without one"],
        rows,
      ),
    );
    if (focused instanceof HTMLElement) focused.focus();
  }

  #addTag() {
    if (!this.#tag.value) return this.#tag.focus();
    const { column } = this.#controlsOf(`tags.${this.#tag.value}`);
    this.#tag.value = "";
    this.#lay();
    column.focus();
  }

  /** @param {string} name */
  #controlsOf(name) {
    const controls = this.#controls.get(name) ?? this.#newControls(name);
    this.#controls.set(name, controls);
    return controls;
  }

  /**
   * @param {string} name
   * @returns {Controls}
   */
  #newControls(name) {
    const named = (/** @type {string} */ part) => ({ "aria-label": `${part} ${name}` });
    const units = name.startsWith("tags.") ? undefined : UNITS.find(([ending]) => ending.test(name))?.[1];
    const types = name === "type" ? [...this.#catalogue.keys()] : [];
    const value = types.length
      ? select([["", "none"], ...types], "", named("Value of"))
      : el("input", named("Value of"));
    value.addEventListener(POINTED_OUT, () => value.isConnected || this.#lay());
    return {
      column: select([["", "none"], ...columnChoices(this.#outline)], "", named("Column of")),
      clock: select([["", "none"], ...columnChoices(this.#outline)], "", named("Time of day of")),
      value,
      unit: units && select([["", "auto"], ...units], "", named("Unit of")),
    };
  }
}

/**
 * @param {Outline["columns"]} columns
 * @param {string} name
 */
function headerOf(columns, name) {
  return columns[name]?.[0] ?? "";
}
