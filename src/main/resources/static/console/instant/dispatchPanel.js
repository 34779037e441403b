/** @import { DispatchAnswer, Setpoint } from "../api/types.js" */
/** @import { Outcome } from "../charts/pqChart.js" */
import { count, number, pointText } from "../model/format.js";
import { callout, empty, hint, row, stack, stats, table } from "../ui/blocks.js";
import { field, form, submit } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { setpointsDownload } from "../ui/downloads.js";
import { Panel } from "../ui/panel.js";

const MOST_ROWS = 12;

/** Sends a point to the fleet, and shows who does what, or why it cannot be done. */
export class DispatchPanel {
  #fleet;
  #scope;
  #mark;
  #inputs = [0, 1].map(() => el("input", { type: "number", step: "any", required: true, value: 0 }));
  #panel;

  /**
   * @param {string} fleet
   * @param {() => object} scope The time and the devices.
   * @param {(outcome: Outcome | undefined) => void} mark Shows an outcome on the chart.
   */
  constructor(fleet, scope, mark) {
    this.#fleet = fleet;
    this.#scope = scope;
    this.#mark = mark;
    const target = form(
      { class: "row" },
      () => this.send(this.#inputs.map((input) => input.valueAsNumber)),
      field("Target (kW)", this.#inputs[0]),
      field("Target (kvar)", this.#inputs[1]),
      submit("Dispatch"),
    );
    this.#panel = new Panel("Dispatch", fleet, target);
    this.element = this.#panel.element;
  }

  clear() {
    this.#mark(undefined);
    this.#panel.reset(
      empty("Click a point on the chart, or enter one. This only computes setpoints; no device is told anything."),
    );
  }

  /** @param {number[]} target */
  send(target) {
    this.#inputs.forEach((input, k) => (input.valueAsNumber = target[k]));
    this.#mark(undefined);
    this.#panel.run("Dispatching", async (query) => {
      const json = { ...this.#scope(), targetKw: target[0], targetKvar: target[1] };
      /** @type {DispatchAnswer} */
      const answer = await query("dispatch", { ...json, byType: true });
      this.#mark({ target, reached: [answer.kw[0], answer.kvar[0]], cut: answer.cut });
      return [
        verdict(answer, target),
        stats(Object.entries(answer.kwByType).map(([type, [kw]]) => [type, `${number(kw)} kW`])),
        shares(answer.setpoints),
        setpointsDownload({ fleet: this.#fleet, route: "dispatch", json, fleetVersion: answer.fleetVersion }),
      ];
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

/** @param {Setpoint[]} setpoints */
function shares(setpoints) {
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
  return stack(row(field("Find a device", search)), list);
}
