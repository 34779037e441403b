/** The controls for taking in a file, whether of devices or of a series. */

/** @import { Outline } from "../api/types.js" */
import { row, table } from "./blocks.js";
import { field, select, zoneOffers } from "./controls.js";
import { el, fill } from "./dom.js";

/**
 * @param {string} prompt
 * @param {(file: File) => unknown} take
 */
export function dropZone(prompt, take) {
  const input = el("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx,.json,.xml", class: "unseen" });
  const name = el("strong", {}, prompt);
  const zone = el(
    "label",
    { class: "drop" },
    input,
    name,
    el("span", {}, "Drop a CSV, .xlsx, JSON or XML file here, or choose one"),
  );
  const receive = (/** @type {File | undefined} */ file) => {
    if (!file) return;
    fill(name, file.name);
    take(file);
    // So that the same file can be chosen again after it is mended.
    input.value = "";
  };
  input.addEventListener("change", () => receive(input.files?.[0]));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    receive(event.dataTransfer?.files[0]);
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
    element: row(
      field("File’s time zone", controls.zone, zoneOffers(controls.zone)),
      field("Order of dates", controls.dates),
      field("Decimal mark", controls.decimal),
      field("Encoding", controls.encoding),
      field("Sheet or JSON list", controls.sheet),
    ),
    read: () => Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value || undefined])),
  };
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
