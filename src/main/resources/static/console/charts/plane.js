/** A plane with marks on it. uPlot gives the axes, the cursor and the zoom; the marks are SVG, so that CSS styles them. */

import { fill, svg } from "../ui/dom.js";
import { Chart, uPlot } from "./chart.js";

/**
 * @typedef {object} Options
 * @property {string} title Of the upright axis, or of a map.
 * @property {string} [across] The title of the other axis. A map has no axes.
 * @property {number} height The most that it takes.
 * @property {(point: number[]) => (Node | string)[]} describe What the readout says of the point under the cursor.
 * @property {(point: number[]) => unknown} [pick] Runs on a click or Enter.
 * @property {string} [sync] Planes with the same name share their cursor and their zoom.
 */

/** @typedef {{ min: number, max: number }} Range */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const AXES = ["x", "y"];

export class Plane {
  #options;
  #chart;
  #marks = svg("svg", { "aria-hidden": "true" });
  /** @type {() => (SVGElement | false | undefined)[]} */
  #paint = () => [];
  #whole = [rangeOf([0]), rangeOf([0])];
  /** @type {Range[] | undefined} */
  #zoom;
  #toScale = false;
  #aim = [0, 0];
  #dragged = false;

  /** @param {Options} options */
  constructor(options) {
    const { title, height, pick } = (this.#options = options);
    const keys = `The arrow keys move a point${pick ? ", and Enter picks it" : ""}.`;
    const heightAt = (/** @type {number} */ width) => Math.round(Math.min(height, Math.max(260, 0.8 * width)));
    this.#chart = new Chart(title, keys, heightAt, (size, area) => this.#make(size, area));
    this.element = this.#chart.element;
    const { area } = this.#chart;
    area.classList.add("plane");
    area.addEventListener("focus", () => area.matches(":focus-visible") && this.#nudge([0, 0], 0));
    area.addEventListener("blur", () => this.#chart.plot?.setCursor({ left: -10, top: -10 }));
    area.addEventListener("keydown", (event) => {
      if (event.key === "Enter") pick?.(this.#aim);
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.#nudge(ARROWS[event.key], event.shiftKey ? 0.1 : 0.01);
    });
  }

  /**
   * @param {number[][]} points What must be in view. A zoom lasts only while their extent stays the same.
   * @param {() => (SVGElement | false | undefined)[]} paint Gives the marks, from back to front, whenever the view changes.
   * @param {boolean} [toScale] Both axes have the same scale.
   */
  show(points, paint, toScale = false) {
    const whole = [0, 1].map((axis) => rangeOf(points.map((point) => point[axis])));
    const same = JSON.stringify(whole) === JSON.stringify(this.#whole);
    this.#whole = whole;
    this.#paint = paint;
    this.#toScale = toScale;
    this.#look(same ? this.#zoom : undefined);
  }

  repaint() {
    if (this.#chart.plot) fill(this.#marks, ...this.#paint());
  }

  /** What is in view, across and up. */
  ranges() {
    const asked = this.#zoom ?? this.#whole;
    const over = this.#chart.plot?.over;
    if (!this.#toScale || !over?.clientWidth) return asked;
    const pixels = [over.clientWidth, over.clientHeight];
    const perPixel = Math.max(...asked.map(({ min, max }, k) => (max - min) / pixels[k]));
    return asked.map(({ min, max }, k) => ({
      min: (min + max - perPixel * pixels[k]) / 2,
      max: (min + max + perPixel * pixels[k]) / 2,
    }));
  }

  /** @param {number[]} point */
  pixelOf(point) {
    return AXES.map((axis, k) => this.#chart.plot?.valToPos(point[k], axis) ?? 0);
  }

  /**
   * One mark for many lines. It leaves out points within a tenth of a pixel of the one before: a large fleet's polygon has very many.
   * @param {number[][][]} lines A line of one point is a dot as wide as the stroke.
   * @param {string} style
   * @param {boolean} [closed]
   */
  path(lines, style, closed = false) {
    const parts = lines.map((points) => {
      const pixels = points
        .map((point) =>
          this.pixelOf(point)
            .map((at) => at.toFixed(1))
            .join(" "),
        )
        .filter((pixel, k, all) => pixel !== all[k - 1]);
      return `M${pixels.join("L")}${closed || pixels.length === 1 ? "Z" : ""}`;
    });
    return svg("path", { class: style, d: parts.join("") });
  }

  /**
   * @param {number[]} point
   * @param {string} style
   * @param {number} r
   */
  circle(point, style, r) {
    const [cx, cy] = this.pixelOf(point);
    return svg("circle", { class: style, cx, cy, r });
  }

  /**
   * @param {{ width: number, height: number }} size
   * @param {HTMLElement} area
   */
  #make(size, area) {
    const { across, sync, pick } = this.#options;
    const label = { label: across, labelFont: "12px system-ui, sans-serif", labelSize: 18 };
    const follow = (/** @type {string} */ event) => {
      if (event === "dblclick") this.#look(undefined);
      return true;
    };
    /** @type {uPlot.Options} */
    const options = {
      ...size,
      padding: across ? [6, 20, 0, 0] : [0, 0, 0, 0],
      legend: { show: false },
      cursor: {
        points: { show: false },
        drag: { x: true, y: true, dist: 6, uni: 10, setScale: false, click: () => {} },
        sync: sync ? { key: sync, scales: ["x", "y"], filters: { sub: follow } } : undefined,
      },
      scales: Object.fromEntries(
        AXES.map((axis, k) => [axis, { time: false, range: () => [this.ranges()[k].min, this.ranges()[k].max] }]),
      ),
      axes: across
        ? [this.#chart.axis({ size: 26, space: 64, ...label }), this.#chart.axis()]
        : AXES.map(() => ({ show: false })),
      series: [{}, { points: { show: false } }],
      hooks: {
        setSize: [() => queueMicrotask(() => this.#look(this.#zoom))],
        draw: [() => this.repaint()],
        setCursor: [(plot) => this.#readOut(plot)],
        setSelect: [(plot) => this.#zoomIn(plot)],
      },
    };
    const plot = new uPlot(
      options,
      [
        [0, 1],
        [0, 1],
      ],
      area,
    );
    plot.under.append(this.#marks);
    plot.over.addEventListener("mousedown", () => (this.#dragged = false));
    this.#chart.onClick(plot.over, () => this.#dragged || pick?.(this.#aim));
    plot.over.addEventListener("dblclick", () => this.#look(undefined));
    return plot;
  }

  /** @param {Range[] | undefined} zoom */
  #look(zoom) {
    this.#zoom = zoom;
    this.#chart.markZoomed(Boolean(zoom));
    this.#chart.plot?.setData(this.#chart.plot.data);
  }

  /** @param {uPlot} plot */
  #zoomIn(plot) {
    const { left, top, width, height } = plot.select;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (Math.min(width, height) < 2) return;
    this.#dragged = true;
    this.#look([
      { min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") },
      { min: plot.posToVal(top + height, "y"), max: plot.posToVal(top, "y") },
    ]);
  }

  /** @param {uPlot} plot */
  #readOut(plot) {
    const { left = -1, top = -1 } = plot.cursor;
    if (left < 0) return this.#chart.readOut([]);
    this.#aim = [plot.posToVal(left, "x"), plot.posToVal(top, "y")];
    this.#chart.readOut(this.#options.describe(this.#aim), left > plot.over.clientWidth / 2);
  }

  /**
   * @param {number[]} direction
   * @param {number} share Of the axis.
   */
  #nudge(direction, share) {
    const moved = this.ranges().map(({ min, max }, k) =>
      Math.max(min, Math.min(max, this.#aim[k] + direction[k] * share * (max - min))),
    );
    const [left, top] = this.pixelOf(moved).map((at) => Math.max(0, at));
    this.#chart.plot?.setCursor({ left, top });
  }
}

/**
 * Holds all values, with some room.
 * @param {number[]} values
 * @returns {Range}
 */
function rangeOf(values) {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const room = most - least > 1e-6 ? 0.06 * (most - least) : 1;
  return { min: least - room, max: most + room };
}
