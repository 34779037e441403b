/** @import { Call } from "../api/call.js" */
/** @import { FileReport, Imported } from "../api/types.js" */
import { fleetPath } from "../api/call.js";
import { catalogue } from "../api/catalogue.js";
import { ask } from "../api/client.js";
import { Failure } from "../api/failure.js";
import { count, number } from "../model/format.js";
import { preferZone } from "../model/zone.js";
import { callout, card, empty, fold, halves, hint, row, stack, stats } from "../ui/blocks.js";
import { button, checkField, field, settled } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { el, fill } from "../ui/dom.js";
import { asQuestions, dialectFields, dropZone, fleetNameOf, sampleTable, stemOf } from "../ui/fileFields.js";
import { keepInputs } from "../ui/keptInputs.js";
import { faultTable } from "../ui/notices.js";
import { linkTo } from "../ui/route.js";
import { Task } from "../ui/task.js";
import { Mapping } from "./mapping.js";

/** From a file to a fleet. Every change is tried as a dry run, and only what a dry run has passed can be imported. */
export class ImportView {
  #onImported;
  /** @type {{ file: File, mapping?: Mapping } | undefined} */
  #chosen;
  #fleet = el("input");
  /** The name that the last file suggested, which the next may replace. */
  #stem = el("input", { type: "hidden", "aria-label": "Suggested fleet" });
  #skip = el("input", { type: "checkbox" });
  #dialect = dialectFields(() => this.#chosen && this.#open(this.#chosen.file));
  #sample = el("div");
  #columns = el("div", { "data-answer": true }, empty("Choose a file to map its columns."));
  #outcome = stack(empty("Choose a file. Nothing is stored until you press Import."));
  #reading = new Task();
  #checking = new Task();
  #curl = new CurlButton();
  element = stack(
    card(
      "1. File",
      [],
      dropZone("A table with one device a row", (file) => this.#open(file)),
      row(this.#dialect.zone),
      fold("Dates, numbers, encoding and sheet", this.#dialect.others),
      this.#reading.element,
      this.#sample,
    ),
    halves(
      card("2. Columns", [], this.#columns),
      card(
        "3. Dry run",
        [this.#curl.element],
        row(field("Into fleet", this.#fleet), checkField(this.#skip, "Leave out rows with errors")),
        this.#stem,
        this.#checking.element,
        this.#outcome,
      ),
    ),
  );

  /** @param {() => Promise<unknown>} onImported */
  constructor(onImported) {
    this.#onImported = onImported;
    keepInputs("import", this.element);
    const check = settled(() => this.#check());
    this.element.addEventListener("input", () => {
      if (!this.#chosen) return;
      this.#forgetDryRun();
      check();
    });
  }

  #forgetDryRun() {
    this.#checking.clear();
    this.#curl.set();
    fill(this.#outcome);
  }

  /** @param {File} file */
  #open(file) {
    if (!this.#fleet.value || this.#fleet.value === this.#stem.value) this.#fleet.value = stemOf(file);
    this.#stem.value = stemOf(file);
    const chosen = (this.#chosen = { file, mapping: /** @type {Mapping | undefined} */ (undefined) });
    this.#forgetDryRun();
    fill(this.#sample);
    fill(this.#columns);
    this.#reading.run("Reading the file", async (watch) => {
      const types = await catalogue();
      const { encoding, sheet } = this.#dialect.read();
      /** @type {FileReport} */
      const report = await ask({ path: "tables", query: { encoding, sheet }, file }, watch);
      chosen.mapping = new Mapping(report.file, types, `${stemOf(file)}-{line}`);
      keepInputs(`import ${file.name} ${report.file.headers}`, chosen.mapping.element);
      fill(this.#sample, sampleTable(report.file));
      fill(this.#columns, chosen.mapping.element);
      this.#check();
    });
  }

  #check() {
    const { file, mapping } = this.#chosen ?? {};
    if (!mapping) return;
    this.#checking.run("Checking every row", async (watch) => {
      const query = { ...mapping.read(), ...this.#dialect.read(), onError: this.#skip.checked ? "skip" : undefined };
      const call = { path: fleetPath(fleetNameOf(this.#fleet), "devices"), query, file };
      const dryRun = { ...call, query: { ...query, dryRun: "true" } };
      this.#curl.set(dryRun);
      fill(this.#outcome);
      /** @type {Imported} */
      const report = await ask(dryRun, watch).catch((error) => {
        if (error instanceof Failure && error.problem.file) mapping.follow(error.problem.file);
        return this.#adviseSkipping(asQuestions(error, this.#questions(mapping)));
      });
      mapping.follow(report.file);
      if (report.created + report.updated === 0) {
        const allLeftOut = new Failure({
          code: "invalid-input",
          detail: "Every row has an error.",
          errors: report.skipped,
        });
        throw asQuestions(allLeftOut, this.#questions(mapping));
      }
      this.#showDryRun(report, call);
    });
  }

  /** @param {Mapping} mapping */
  #questions(mapping) {
    return [...this.#dialect.questions, ...mapping.questions()];
  }

  /**
   * @param {unknown} error
   * @returns {never}
   */
  #adviseSkipping(error) {
    if (error instanceof Failure && error.problem.errors?.some((fault) => fault.column) && !this.#skip.checked) {
      fill(this.#outcome, hint("Where only some rows are at fault, mend them in the file, or leave them out."));
    }
    throw error;
  }

  /**
   * @param {Imported} report
   * @param {Call} call
   */
  #showDryRun({ created, updated, skipped = [], notes, ignoredColumns }, call) {
    fill(
      this.#outcome,
      stats([
        ["New", number(created)],
        ["Replaced", number(updated)],
        ["Left out", number(skipped.length)],
      ]),
      row(button(`Import ${count(created + updated, "device")}`, () => this.#store(call), { class: "primary" })),
      ...notes.map((note) => callout("warn", note)),
      skipped.length > 0 && faultTable("Rows left out", skipped),
      ignoredColumns.length > 0 && hint(`Columns not read: ${ignoredColumns.join(", ")}`),
    );
  }

  /** @param {Call} call */
  #store(call) {
    this.#curl.set(call);
    fill(this.#outcome, hint("Once the file is sent, cancelling may not stop the import."));
    this.#checking.run("Importing", async (watch) => {
      /** @type {Imported} */
      const { fleet, created, updated } = await ask(call, watch).finally(() => fill(this.#outcome));
      preferZone(this.#dialect.read().zone ?? "");
      history.replaceState(null, "", linkTo("import", fleet));
      await this.#onImported();
      const next = el("a", { href: linkTo("horizon", fleet) }, "Plan a schedule");
      const done = el("strong", {}, `Imported ${count(created + updated, "device")} into ${fleet}.`);
      const list = el("a", { href: linkTo("fleets", fleet) }, "see the devices");
      fill(this.#outcome, callout("good", done, el("p", {}, next, ", or ", list, ".")));
      next.focus();
    });
  }
}
