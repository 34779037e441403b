/** @import { FileReport, Stepped } from "../api/types.js" */
/** @import { Question } from "../ui/fileFields.js" */
import { ask, send } from "../api/client.js";
import { Failure } from "../api/failure.js";
import { timeChart } from "../charts/timeChart.js";
import { count } from "../model/format.js";
import { gridOfSeries } from "../model/series.js";
import { spanText } from "../model/time.js";
import { preferredZone } from "../model/zone.js";
import { callout, fold, hint, row, stack } from "../ui/blocks.js";
import { button, field, offers, select, settled } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { openDialog } from "../ui/dialog.js";
import { el, fill } from "../ui/dom.js";
import { asQuestions, columnChoices, dialectFields, dropZone, sampleTable } from "../ui/fileFields.js";
import { Task } from "../ui/task.js";

/** @typedef {{ name: string, series: Stepped, currency?: string }} Loaded */

/** Has the service read a price or load export, and shows the series before it is used. */
export class SeriesDialog {
  #label;
  #take;
  /** @type {File | undefined} */
  #file;
  #column = select([]);
  #where = el("input", { placeholder: "HEADER=VALUE" });
  #timeMarks = select([["", "as the file says"], "start", "end"]);
  #readings = select([
    ["", "as the file says"],
    ["interval", "of each row"],
    ["cumulative", "a running total"],
  ]);
  #step = el("input", { placeholder: "such as PT15M" });
  #unit = el("input", { placeholder: "as the file says" });
  #from = el("input", { type: "date" });
  #until = el("input", { type: "date" });
  #dialect = dialectFields(() => this.#file && this.#open(this.#file));
  #sample = el("div");
  #outcome = stack();
  #task = new Task();
  #curl = new CurlButton();
  #dialog;

  /**
   * @param {string} label
   * @param {(loaded: Loaded) => void} take
   */
  constructor(label, take) {
    this.#label = label;
    this.#take = take;
    const options = stack(
      row(
        field("Column of values", this.#column),
        field("Unit", this.#unit, offers(this.#unit, ["EUR/MWh", "ct/kWh", "EUR/kWh", "W", "kW", "MW", "kWh", "MWh"])),
        this.#dialect.zone,
      ),
      fold(
        "Rows, times and numbers",
        row(field("From", this.#from), field("Until", this.#until), field("Only rows with", this.#where)),
        row(
          field("A time marks its row’s", this.#timeMarks),
          field("Energy is", this.#readings),
          field("Numbered periods last", this.#step),
        ),
        this.#dialect.others,
      ),
    );
    const read = settled(() => this.#read());
    options.addEventListener("input", () => {
      this.#task.clear();
      fill(this.#outcome);
      read();
    });
    const drop = dropZone("An export with times and values", (file) => this.#open(file));
    this.#dialog = openDialog(label, drop, this.#sample, options, this.#task.element, this.#outcome);
    this.#dialog.addEventListener("close", () => this.#task.clear());
  }

  /** @param {File} file */
  #open(file) {
    this.#file = file;
    fill(this.#outcome);
    fill(this.#sample);
    this.#task.run("Reading the file", async (watch) => {
      const { encoding, sheet } = this.#dialect.read();
      /** @type {FileReport} */
      const report = await ask({ path: "tables", query: { encoding, sheet }, file }, watch);
      fill(
        this.#column,
        new Option("the one with numbers", ""),
        ...columnChoices(report.file).map(([value, label]) => new Option(label, value)),
      );
      fill(this.#sample, sampleTable({ ...report.file, sample: report.file.sample.slice(0, 2) }));
      this.#read();
    });
  }

  #read() {
    const file = this.#file;
    if (!file) return;
    const [, header, value] = /^(?:where\.)?([^=]+)=(.*)$/.exec(this.#where.value) ?? [];
    /** @type {Record<string, string | undefined>} */
    const query = {
      column: this.#column.value || undefined,
      unit: this.#unit.value || undefined,
      from: this.#from.value ? `${this.#from.value}T00:00` : undefined,
      to: this.#until.value ? `${this.#until.value}T00:00` : undefined,
      timeMarks: this.#timeMarks.value || undefined,
      readings: this.#readings.value || undefined,
      step: this.#step.value || undefined,
      ...(header ? { [`where.${header}`]: value } : {}),
      ...this.#dialect.read(),
    };
    const call = { path: "series", query, file };
    this.#curl.set(call);
    this.#task.run("Reading the series", async (watch) => {
      if (this.#where.value && !header) throw Failure.ofInput("Pick rows as in Zone=North.", this.#where);
      const response = await send(call, watch).catch((error) => Promise.reject(asQuestions(error, this.#questions())));
      const currency = decodeURIComponent(response.headers.get("Flexsum-Currency") ?? "") || undefined;
      const loaded = { name: file.name, series: await response.json(), currency };
      this.#show(loaded, response.headers.get("Flexsum-Note"), query.zone);
    });
  }

  /** @returns {Question[]} */
  #questions() {
    return [
      ...this.#dialect.questions,
      [/must name the header/, "Choose the column that holds the values.", this.#column],
      [/unit=|unit is needed/, "The file does not say what its values are in. Enter their unit.", this.#unit],
    ];
  }

  /**
   * @param {Loaded} loaded
   * @param {string | null} notes
   * @param {string} [zone]
   */
  #show(loaded, notes, zone = preferredZone()) {
    const { values } = loaded.series;
    const grid = gridOfSeries(loaded.series, zone);
    const use = () => {
      this.#dialog.close();
      this.#take(loaded);
    };
    fill(
      this.#outcome,
      timeChart({
        title: this.#label,
        grid,
        height: 170,
        curves: [{ label: this.#label, style: "line", tone: "price", values }],
      }),
      notes ? callout("warn", notes) : undefined,
      row(
        button("Use this series", use, { class: "primary" }),
        this.#curl.element,
        hint(`${count(values.length, "value")}, ${spanText(grid, zone)}`),
      ),
    );
  }
}
