/** Sets in the plane of real and reactive power, on which a point can be picked by pointer or keyboard. */

import { pointText } from "../model/format.js";
import { el, fill, svg } from "../ui/dom.js";
import { Frame, canvas } from "./frame.js";
import { valueAxis } from "./scale.js";

/**
 * @typedef {{ style: string, vertices: number[][] }} Shape
 * @typedef {{ target: number[], reached: number[], cut?: { a: number[], b: number } }} Outcome
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class PqChart {
  /** @type {Shape[]} */
  #shapes = [];
  /** @type {Outcome | undefined} */
  #outcome;
  /** @type {Frame | undefined} */
  #frame;
  #aim = [0, 0];
  #crosshair = svg("g");
  #readout = el("div", { class: "readout", role: "status", hidden: true });
  #area = canvas("P-Q chart. The arrow keys move a point, and Enter dispatches it.", () => this.#draw());
  element = el("figure", { class: "plane" }, this.#area);

  /** @param {(point: number[]) => unknown} pick */
  constructor(pick) {
    const area = this.#area;
    area.addEventListener("pointermove", (event) => this.#aimAt(this.#frame?.pointAt(event)));
    area.addEventListener("click", (event) => this.#aimAt(this.#frame?.pointAt(event)) && pick(this.#aim));
    area.addEventListener("focus", () => this.#aimAt(this.#aim));
    for (const leaving of ["pointerleave", "blur"]) area.addEventListener(leaving, () => this.#aimAt(undefined));
    area.addEventListener("keydown", (event) => {
      if (event.key === "Enter") pick(this.#aim);
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.#nudge(ARROWS[event.key], event.shiftKey ? 0.1 : 0.01);
    });
  }

  /** @param {Shape[]} shapes From back to front. */
  showShapes(shapes) {
    this.#shapes = shapes;
    this.#draw();
  }

  /** @param {Outcome | undefined} outcome */
  showOutcome(outcome) {
    this.#outcome = outcome;
    this.#draw();
  }

  #draw() {
    const width = this.#area.clientWidth;
    if (width === 0) return;
    const height = Math.max(300, Math.min(520, 0.8 * width));
    const points = this.#shapes.flatMap((shape) => shape.vertices).concat([this.#outcome?.target ?? [0, 0], [0, 0]]);
    const [kw, kvar] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const frame = (this.#frame = new Frame(
      width,
      height,
      valueAxis(kw, width / 70, "Real power (kW), + drawn from the grid"),
      valueAxis(kvar, height / 45, "Reactive power (kvar), + drawn from the grid"),
    ));
    const shapes = this.#shapes.map(({ vertices, style }) => frame.path(vertices, style, true));
    fill(frame.plot, svg("g", {}, ...shapes), this.#outcome && marks(frame, this.#outcome), this.#crosshair);
    fill(this.#area, frame.element, this.#readout);
    this.#aimAt(undefined);
  }

  /**
   * @param {number[]} direction
   * @param {number} share Of the axis.
   */
  #nudge(direction, share) {
    if (!this.#frame) return;
    const moved = [this.#frame.across, this.#frame.up].map(({ low, high }, k) =>
      Math.max(low, Math.min(high, this.#aim[k] + direction[k] * share * (high - low))),
    );
    this.#aimAt(moved);
  }

  /**
   * Rounds to what the eye can tell apart. A point near zero becomes zero, where a flat set lies.
   * @param {number[] | undefined} point
   */
  #aimAt(point) {
    const frame = this.#frame;
    this.#readout.hidden = !frame || !point;
    fill(this.#crosshair);
    if (!frame || !point) return false;
    this.#aim = [frame.across, frame.up].map(({ low, high }, k) => {
      const digits = Math.max(0, Math.ceil(-Math.log10((high - low) / 200)));
      return Math.abs(point[k]) < 0.006 * (high - low) ? 0 : Number(point[k].toFixed(digits));
    });
    const [x, y] = [frame.x(this.#aim[0]), frame.y(this.#aim[1])];
    fill(this.#crosshair, svg("path", { class: "crosshair", d: `M${x} 0V${frame.height}M0 ${y}H${frame.width}` }));
    fill(this.#readout, pointText(this.#aim));
    return true;
  }
}

/**
 * @param {Frame} frame
 * @param {Outcome} outcome
 */
function marks(frame, { target, reached, cut }) {
  const dot = (/** @type {number[]} */ [kw, kvar], /** @type {string} */ style, /** @type {number} */ r) =>
    svg("circle", { class: style, cx: frame.x(kw), cy: frame.y(kvar), r });
  return svg(
    "g",
    {},
    cut && frame.path(boundary(frame, cut), "dashed tone-limit"),
    frame.path([target, reached], "line tone-net"),
    dot(target, "target", 7),
    dot(reached, "reached", 3.5),
  );
}

/**
 * The line a·x = b, from one side of the frame to the other.
 * @param {Frame} frame
 * @param {{ a: number[], b: number }} cut
 */
function boundary({ across, up }, { a, b }) {
  return Math.abs(a[1]) * (up.high - up.low) > Math.abs(a[0]) * (across.high - across.low)
    ? [across.low, across.high].map((kw) => [kw, (b - a[0] * kw) / a[1]])
    : [up.low, up.high].map((kvar) => [(b - a[1] * kvar) / a[0], kvar]);
}
