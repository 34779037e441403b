/** @import { DispatchAnswer, Setpoint } from "../api/types.js" */
/** @import { Outcome } from "../charts/pqChart.js" */
import { fleetPath } from "../api/call.js";
import { askForFile, follow } from "../api/client.js";
import { count, number, pointText } from "../model/format.js";
import { callout, card, empty, hint, row, stack, stats, table } from "../ui/blocks.js";
import { button, field, form } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { el, fill } from "../ui/dom.js";
import { saveAs } from "../ui/save.js";
import { Task } from "../ui/task.js";

const MOST_ROWS = 12;

/** Sends a point to the fleet, and shows who does what, or why it cannot be done. */
export class DispatchPanel {
  #fleet;
  #scope;
  #mark;
  #inputs = [0, 1].map(() => el("input", { type: "number", step: "any", required: true, value: 0 }));
  #result = stack();
  #task = new Task();
  #curl = new CurlButton();
  element = card(
    "Dispatch",
    [this.#curl.element],
    form(
      { class: "row" },
      () => this.send(this.#inputs.map((input) => input.valueAsNumber)),
      field("Target (kW)", this.#inputs[0]),
      field("Target (kvar)", this.#inputs[1]),
      el("button", { class: "primary" }, "Dispatch"),
    ),
    this.#task.element,
    this.#result,
  );

  /**
   * @param {string} fleet
   * @param {() => object} scope The time and the devices.
   * @param {(outcome: Outcome | undefined) => void} mark Shows an outcome on the chart.
   */
  constructor(fleet, scope, mark) {
    this.#fleet = fleet;
    this.#scope = scope;
    this.#mark = mark;
  }

  clear() {
    this.#task.clear();
    this.#curl.set();
    this.#mark(undefined);
    fill(
      this.#result,
      empty("Click a point on the chart, or enter one. This only computes setpoints; no device is told anything."),
    );
  }

  /** @param {number[]} target */
  send(target) {
    this.#inputs.forEach((input, k) => (input.valueAsNumber = target[k]));
    this.#mark(undefined);
    fill(this.#result);
    this.#task.run("Dispatching", async (watch) => {
      const json = { ...this.#scope(), targetKw: target[0], targetKvar: target[1], byType: true };
      const call = { path: fleetPath(this.#fleet, "dispatch"), json };
      this.#curl.set(call);
      /** @type {DispatchAnswer} */
      const answer = await follow(call, watch);
      this.#mark({ target, reached: [answer.kw[0], answer.kvar[0]], cut: answer.cut });
      const asCsv = { ...call, accept: "text/csv" };
      const save = () =>
        this.#task.run("Downloading", async (saving) =>
          saveAs(`${this.#fleet}-setpoints.csv`, await askForFile(asCsv, saving)),
        );
      fill(
        this.#result,
        verdict(answer, target),
        stats(Object.entries(answer.kwByType).map(([type, [kw]]) => [type, `${number(kw)} kW`])),
        shares(answer.setpoints, button("Download setpoints", save)),
      );
    });
  }
}

/**
 * @param {DispatchAnswer} answer
 * @param {number[]} target
 */
function verdict({ status, kw, kvar, cut }, target) {
  const nearest = pointText([kw[0], kvar[0]]);
  if (status === "delivered") return callout("good", el("strong", {}, `Delivered: ${nearest}`));
  const fallback = el("p", {}, `The setpoints below reach the nearest point found: ${nearest}.`);
  if (!cut) {
    const why = el(
      "p",
      {},
      "No setpoints were found for it, and no proof against it. Try a point inside a set on the chart.",
    );
    return callout("warn", el("strong", {}, "Undecided"), why, fallback);
  }
  const { a, b } = cut;
  const sum = `${number(a[0])}·P ${a[1] < 0 ? "−" : "+"} ${number(Math.abs(a[1]))}·Q`;
  const needed = number(a[0] * target[0] + a[1] * target[1]);
  const why = `All that the fleet can do keeps ${sum} ≤ ${number(b)}, the dashed red line. The target needs ${needed}.`;
  return callout("bad", el("strong", {}, "Impossible"), el("p", {}, why), fallback);
}

/**
 * @param {Setpoint[]} setpoints
 * @param {HTMLElement} saveButton
 */
function shares(setpoints, saveButton) {
  const size = (/** @type {Setpoint} */ { kw, kvar }) => kw[0] ** 2 + kvar[0] ** 2;
  const sorted = setpoints.toSorted((a, b) => size(b) - size(a));
  const search = el("input", { type: "search", placeholder: "part of an id" });
  const list = stack();
  const show = () => {
    const part = search.value.toLowerCase();
    const matches = sorted.filter(({ id }) => id.toLowerCase().includes(part));
    const rows = matches.slice(0, MOST_ROWS).map(({ id, kw, kvar }) => [id, number(kw[0]), number(kvar[0])]);
    const rest = matches.length > MOST_ROWS ? `The ${MOST_ROWS} largest of ` : "";
    fill(
      list,
      table("Setpoints", ["Device", "kW", "kvar"], rows, 1),
      hint(`${rest}${count(matches.length, "setpoint")}.`),
    );
  };
  search.addEventListener("input", show);
  show();
  return stack(row(field("Find a device", search), saveButton), list);
}
