/** The controls for taking in a file, whether of devices or of a series. */

/** @import { Outline } from "../api/types.js" */
import { Failure } from "../api/failure.js";
import { count } from "../model/format.js";
import { row, table } from "./blocks.js";
import { field, select, zoneOffers } from "./controls.js";
import { el, fill } from "./dom.js";
import { wordsOf } from "./notices.js";

const FLEET_NAME = /^[A-Za-z0-9][\w.-]{0,99}$/;
const TABLES = { names: "a CSV, .xlsx, JSON or XML file", accept: ".csv,.tsv,.txt,.xlsx,.json,.xml" };

/** @typedef {[said: RegExp, question: string, control: HTMLElement]} Question */

/**
 * @param {string} prompt
 * @param {(...files: File[]) => unknown} take
 * @param {{ names: string, accept?: string, multiple?: boolean }} [kinds]
 */
export function dropZone(prompt, take, { names, accept, multiple } = TABLES) {
  const input = el("input", { type: "file", accept, multiple, class: "unseen" });
  const name = el("strong", {}, prompt);
  const zone = el("label", { class: "drop" }, input, name, el("span", {}, `Drop ${names} here, or click to choose`));
  const receive = (/** @type {FileList | null | undefined} */ list) => {
    const files = [...(list ?? [])].slice(0, multiple ? undefined : 1);
    if (!files.length) return;
    fill(name, files.length > 1 ? count(files.length, "file") : files[0].name);
    take(...files);
    // So that the same file can be chosen again after it is mended.
    input.value = "";
  };
  input.addEventListener("change", () => receive(input.files));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    receive(event.dataTransfer?.files);
  });
  return zone;
}

/**
 * What a file may leave open. No zone is assumed: a wrong one would move every time without a sign.
 * @param {() => unknown} reopen Runs after a change that can give the file other headers.
 */
export function dialectFields(reopen) {
  const placeholder = "as the file says";
  const controls = {
    zone: el("input", { placeholder }),
    dates: select([
      ["", placeholder],
      ["dmy", "day first"],
      ["mdy", "month first"],
      ["ymd", "year first"],
    ]),
    decimal: select([["", placeholder], "point", "comma"]),
    encoding: el("input", { placeholder }),
    sheet: el("input", { placeholder: "the first" }),
  };
  for (const control of [controls.encoding, controls.sheet]) {
    control.addEventListener("change", (event) => {
      event.stopPropagation();
      reopen();
    });
  }
  return {
    zone: field("File’s time zone", controls.zone, zoneOffers(controls.zone)),
    /** @type {Question[]} */
    questions: [
      [/has no offset/, "The file’s times name no zone. Choose the file’s time zone.", controls.zone],
      [/Give dates=/, "The file’s dates can be read in several ways. Choose their order.", controls.dates],
      [/Give decimal=/, "The file’s numbers can be read in two ways. Choose their decimal mark.", controls.decimal],
    ],
    others: row(
      field("Order of dates", controls.dates),
      field("Decimal mark", controls.decimal),
      field("Encoding", controls.encoding),
      field("Sheet or JSON list", controls.sheet),
    ),
    read: () => Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value || undefined])),
  };
}

/**
 * Where the service only lacks something that a control gives, the user is asked for that and spared its errors.
 * @param {unknown} error
 * @param {Question[]} questions
 */
export function asQuestions(error, questions) {
  const words = error instanceof Failure ? wordsOf(error.problem) : "";
  const open = questions.filter(([said]) => said.test(words));
  const text = open.map(([, question]) => question).join("\n");
  return open.length ? Failure.ofInput(text, ...open.map(([, , control]) => control)) : error;
}

/**
 * A file's name, made fit to name a fleet.
 * @param {File} file
 */
export function stemOf(file) {
  const stem = file.name.replace(/\.\w+$/, "").replace(/[^\w.-]+/g, "-");
  return stem.replace(/^[_.-]+/, "").slice(0, 100) || "fleet";
}

/** @param {HTMLInputElement} input */
export function fleetNameOf(input) {
  if (FLEET_NAME.test(input.value)) return input.value;
  throw Failure.ofInput("Name the fleet with letters, digits, dots, dashes and underscores.", input);
}

/**
 * What a parameter calls each column: its header or, where that repeats, its number.
 * @param {Outline} outline
 * @returns {[string, string][]} Each value with its label.
 */
export function columnChoices({ headers }) {
  return headers.map((header, k) =>
    headers.indexOf(header) === headers.lastIndexOf(header) ? [header, header] : [`#${k + 1}`, `${header} (#${k + 1})`],
  );
}

/** @param {Outline} outline */
export function sampleTable(outline) {
  const rows = outline.sample.map((sample) => sample.cells);
  return el("div", { class: "sample" }, table("First rows of the file", outline.headers, rows));
}
