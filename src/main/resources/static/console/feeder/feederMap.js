/** A feeder drawn in the plane, coloured by voltage. */

/** @import { NetworkLimits, Topology } from "../api/types.js" */
/** @import { Flow } from "./flow.js" */
/** @import { Layout } from "./layout.js" */
import { Plane } from "../charts/plane.js";
import { perUnit } from "../model/format.js";
import { key } from "../ui/blocks.js";
import { el } from "../ui/dom.js";

/** The classes between the limits. With one beyond each limit, they are the style sheet's tone-volts-0 to tone-volts-8. */
const CLASSES = 7;
/** As much as the service lets a secure plan pass a limit. */
const SLACK = 1e-4;
const NEAR_PIXELS = 24;
const MANY_BUSES = 400;

export class FeederMap {
  #places;
  #flow;
  #step = 0;
  /** @type {Plane} */
  #plane;

  /**
   * @param {string} title
   * @param {Topology} topology
   * @param {Layout} layout
   * @param {Flow} [flow] Without one it is grey.
   */
  constructor(title, topology, { places, toScale }, flow) {
    this.#places = places;
    this.#flow = flow;
    this.#plane = new Plane({ title, height: 340, sync: "feeder", describe: (point) => this.#describe(point) });
    this.#plane.show([...places.values()], () => this.#marks(topology), toScale);
    this.element = this.#plane.element;
    this.element.classList.add("map", places.size > MANY_BUSES ? "dense" : "sparse");
  }

  /** @param {number} step */
  showStep(step) {
    this.#step = step;
    this.#plane.repaint();
  }

  /**
   * One mark for all lines of a class, and one for its buses, since a feeder may have thousands. The worst are drawn last.
   * @param {Topology} topology
   */
  #marks({ branches, sources }) {
    const classes = new Map([...this.#places.keys()].map((bus) => [bus, this.#classOf(bus)]));
    const severity = (/** @type {number | undefined} */ level) =>
      Math.abs((level ?? (CLASSES + 1) / 2) - (CLASSES + 1) / 2);
    const worst = (/** @type {string[]} */ buses) =>
      buses.map((bus) => classes.get(bus)).reduce((a, b) => (severity(b) > severity(a) ? b : a));
    const placesOf = (/** @type {string[]} */ buses) =>
      buses.map((bus) => this.#places.get(bus)).filter((place) => place !== undefined);
    const byClass = (/** @type {string[][]} */ groups, /** @type {string} */ style) =>
      [...Map.groupBy(groups, worst)]
        .sort(([a], [b]) => severity(a) - severity(b))
        .map(([level, members]) => this.#plane.path(members.map(placesOf), `${style} tone-volts-${level ?? "none"}`));
    const drawn = branches.filter(({ buses }) => buses.length > 1 && buses.every((bus) => this.#places.has(bus)));
    const overloaded = drawn.filter(({ id }) => this.#isOverloaded(id)).map(({ buses }) => placesOf(buses));
    return [
      overloaded.length > 0 && this.#plane.path(overloaded, "overloaded"),
      ...byClass(
        drawn.map(({ buses }) => buses),
        "branches",
      ),
      ...byClass(
        [...classes.keys()].map((bus) => [bus]),
        "buses",
      ),
      ...placesOf(sources.map(({ bus }) => bus)).map((place) => this.#plane.circle(place, "target", 7)),
    ];
  }

  /** @param {string} branch */
  #isOverloaded(branch) {
    const loading = this.#flow?.loadingByBranch.get(branch)?.[this.#step] ?? 0;
    return loading > (this.#flow?.limits.maxLoading ?? Infinity) + SLACK;
  }

  /** @param {string} bus */
  #classOf(bus) {
    const pu = this.#flow?.voltageAt(bus, this.#step);
    return this.#flow && pu !== undefined ? classOf(pu, this.#flow.limits) : undefined;
  }

  /** @param {number[]} point */
  #describe(point) {
    const [x, y] = this.#plane.pixelOf(point);
    let nearest = { bus: "", pixels: NEAR_PIXELS };
    for (const [bus, place] of this.#places) {
      const [right, down] = this.#plane.pixelOf(place);
      const pixels = Math.hypot(right - x, down - y);
      if (pixels < nearest.pixels) nearest = { bus, pixels };
    }
    const flow = this.#flow;
    const phases = flow?.nodesByBus.get(nearest.bus)?.map(({ phase, voltagePu, volts }) => {
      const pu = voltagePu[this.#step];
      const value = el("b", {}, `${perUnit(pu)} pu, ${Math.round(volts[this.#step])} V`);
      return key("stacked", `volts-${classOf(pu, flow.limits)}`, phase, value);
    });
    return nearest.bus ? [el("strong", {}, nearest.bus), ...(phases ?? [])] : [];
  }
}

/** @param {NetworkLimits} limits */
export function mapLegend({ minVoltagePu, maxVoltagePu }) {
  const within = Array.from({ length: CLASSES }, (_, k) => el("span", { class: `swatch tone-volts-${k + 1}` }));
  return el(
    "div",
    { class: "legend" },
    key("stacked", "volts-0", "too low"),
    el(
      "span",
      { class: "key" },
      perUnit(minVoltagePu),
      el("span", { class: "ramp" }, ...within),
      `${perUnit(maxVoltagePu)} pu`,
    ),
    key("stacked", `volts-${CLASSES + 1}`, "too high"),
    key("overloaded", "limit", "overloaded"),
    key("target", "net", "source"),
  );
}

/**
 * @param {number} pu
 * @param {NetworkLimits} limits
 */
function classOf(pu, { minVoltagePu: least, maxVoltagePu: most }) {
  if (pu < least - SLACK) return 0;
  if (pu > most + SLACK) return CLASSES + 1;
  return Math.max(1, Math.min(CLASSES, Math.ceil((CLASSES * (pu - least)) / (most - least))));
}
