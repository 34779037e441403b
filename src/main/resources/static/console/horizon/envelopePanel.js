/** @import { EnvelopeAnswer } from "../api/types.js" */
/** @import { Grid } from "../model/time.js" */
import { fleetPath } from "../api/call.js";
import { follow } from "../api/client.js";
import { timeChart } from "../charts/timeChart.js";
import { count } from "../model/format.js";
import { card, hint, stack } from "../ui/blocks.js";
import { CurlButton } from "../ui/curlButton.js";
import { el, fill } from "../ui/dom.js";
import { warningsNotice } from "../ui/notices.js";
import { Task } from "../ui/task.js";

const ABOUT_THE_VERTEX = "discharge-omitted";

/** The outer bounds of a fleet's power and energy. */
export class EnvelopePanel {
  #fleet;
  #result = stack();
  #task = new Task();
  #curl = new CurlButton();
  element = card("Envelope", [this.#curl.element], this.#task.element, this.#result);

  /** @param {string} fleet */
  constructor(fleet) {
    this.#fleet = fleet;
  }

  isEmpty() {
    return !this.#result.hasChildNodes();
  }

  /** @param {() => { grid: Grid, json: object }} read May refuse the form. */
  load(read) {
    fill(this.#result);
    this.#task.run("Finding the envelope", async (watch) => {
      const { grid, json } = read();
      // Every method answers the same envelope, and one vertex is the least work.
      const call = { path: fleetPath(this.#fleet, "aggregate"), json: { ...json, vertexCount: 1 } };
      this.#curl.set(call);
      /** @type {EnvelopeAnswer} */
      const answer = await follow(call, watch);
      const { minKw, maxKw, minKwh, maxKwh } = answer.envelope;
      const band = /** @type {const} */ ({ label: "envelope", style: "band", tone: "exact" });
      const power = { ...band, floor: minKw, values: maxKw };
      const energy = { ...band, floor: minKwh, values: maxKwh };
      const idle = [...minKw, ...maxKw].every((kw) => kw === 0);
      fill(
        this.#result,
        el(
          "div",
          { class: "halves" },
          timeChart({ title: "Power (kW), + drawn from the grid", grid, height: 220, curves: [power] }),
          timeChart({
            title: "Energy since the start (kWh), + drawn",
            grid,
            height: 220,
            curves: [energy],
            states: true,
          }),
        ),
        idle
          ? el(
              "p",
              {},
              "No device can draw or give power in this horizon. Choose a start at which cars are plugged in.",
            )
          : hint(
              `${count(answer.devices, "device")}. These are outer bounds: not every path inside them can be delivered.`,
            ),
        answer.warnings.some(({ code }) => code !== ABOUT_THE_VERTEX) && warningsNotice(answer),
      );
    });
  }
}
