/** Sets in the plane of real and reactive power, on which a point can be picked by pointer or keyboard. */

import { pointText } from "../model/format.js";
import { Plane } from "./plane.js";

/**
 * @typedef {{ style: string, vertices: number[][] }} Shape
 * @typedef {{ target: number[], reached: number[], cut?: { a: number[], b: number } }} Outcome
 */

export class PqChart {
  /** @type {Shape[]} */
  #shapes = [];
  /** @type {Outcome | undefined} */
  #outcome;
  /** @type {Plane} */
  #plane;

  /** @param {(point: number[]) => unknown} [pick] */
  constructor(pick) {
    this.#plane = new Plane({
      title: "Reactive power (kvar), + drawn from the grid",
      across: "Real power (kW), + drawn from the grid",
      height: 480,
      describe: (point) => [pointText(this.#rounded(point))],
      pick: pick && ((point) => pick(this.#rounded(point))),
    });
    this.element = this.#plane.element;
  }

  /** @param {Shape[]} shapes From back to front. */
  showShapes(shapes) {
    this.#shapes = shapes;
    this.#show();
  }

  /** @param {Outcome | undefined} outcome */
  showOutcome(outcome) {
    this.#outcome = outcome;
    this.#show();
  }

  #show() {
    const points = this.#shapes.flatMap((shape) => shape.vertices).concat([this.#outcome?.target ?? [0, 0], [0, 0]]);
    this.#plane.show(points, () => [
      ...this.#shapes.map(({ vertices, style }) => this.#plane.path([vertices], style, true)),
      ...(this.#outcome ? marks(this.#plane, this.#outcome) : []),
    ]);
  }

  /**
   * Rounds to what the eye can tell apart. A point near zero becomes zero, where a flat set lies.
   * @param {number[]} point
   */
  #rounded(point) {
    return this.#plane.ranges().map(({ min, max }, k) => {
      const digits = Math.max(0, Math.ceil(-Math.log10((max - min) / 200)));
      return Math.abs(point[k]) < 0.006 * (max - min) ? 0 : Number(point[k].toFixed(digits));
    });
  }
}

/**
 * @param {Plane} plane
 * @param {Outcome} outcome
 */
function marks(plane, { target, reached, cut }) {
  return [
    cut && plane.path([boundary(plane, cut)], "dashed tone-limit"),
    plane.path([[target, reached]], "line tone-net"),
    plane.circle(target, "target", 7),
    plane.circle(reached, "reached", 3.5),
  ];
}

/**
 * The line a·x = b, from one side of the view to the other.
 * @param {Plane} plane
 * @param {{ a: number[], b: number }} cut
 */
function boundary(plane, { a, b }) {
  const [across, up] = plane.ranges();
  return Math.abs(a[1]) * (up.max - up.min) > Math.abs(a[0]) * (across.max - across.min)
    ? [across.min, across.max].map((kw) => [kw, (b - a[0] * kw) / a[1]])
    : [up.min, up.max].map((kvar) => [(b - a[1] * kvar) / a[0], kvar]);
}
