/** @import { Axis } from "./scale.js" */
import { el, svg } from "../ui/dom.js";

const MARGIN = { left: 52, right: 18, top: 26, bottom: 40 };

/** A chart's axes at one size in pixels, and the way between values and pixels. */
export class Frame {
  /**
   * @param {number} width
   * @param {number} height
   * @param {Axis} across
   * @param {Axis} up
   */
  constructor(width, height, across, up) {
    this.across = across;
    this.up = up;
    this.width = Math.max(1, width - MARGIN.left - MARGIN.right);
    this.height = height - MARGIN.top - MARGIN.bottom;
    /** What is drawn here is clipped to the axes. */
    this.plot = svg("svg", { width: this.width, height: this.height });
    const placed = svg("g", { transform: `translate(${MARGIN.left} ${MARGIN.top})` }, ...this.#axes(), this.plot);
    this.element = svg("svg", { width, height, "aria-hidden": "true" }, placed);
  }

  /** @param {number} value */
  x(value) {
    return ((value - this.across.low) / (this.across.high - this.across.low)) * this.width;
  }

  /** @param {number} value */
  y(value) {
    return ((this.up.high - value) / (this.up.high - this.up.low)) * this.height;
  }

  /**
   * The values under the pointer, if it is within the axes.
   * @param {MouseEvent} event
   */
  pointAt(event) {
    const corner = this.element.getBoundingClientRect();
    const right = (event.clientX - corner.left - MARGIN.left) / this.width;
    const down = (event.clientY - corner.top - MARGIN.top) / this.height;
    if (right < 0 || right >= 1 || down < 0 || down >= 1) return undefined;
    const { across, up } = this;
    return [across.low + right * (across.high - across.low), up.high - down * (up.high - up.low)];
  }

  /**
   * Leaves out points within a tenth of a pixel of the one before: a large fleet's polygon has very many.
   * @param {number[][]} points
   * @param {string} style
   * @param {boolean} [closed]
   */
  path(points, style, closed = false) {
    const pixels = points
      .map(([x, y]) => `${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`)
      .filter((pixel, k, all) => pixel !== all[k - 1]);
    return svg("path", { class: style, d: `M${pixels.join("L")}${closed ? "Z" : ""}` });
  }

  #axes() {
    const rule = (/** @type {number} */ value) => (value === 0 ? "rule zero" : "rule");
    return [
      ...this.across.ticks.flatMap(({ value, label }) => [
        svg("line", { class: rule(value), x1: this.x(value), x2: this.x(value), y2: this.height }),
        svg("text", { x: this.x(value), y: this.height + 16, "text-anchor": "middle" }, label),
      ]),
      ...this.up.ticks.flatMap(({ value, label }) => [
        svg("line", { class: rule(value), y1: this.y(value), y2: this.y(value), x2: this.width }),
        svg("text", { x: -8, y: this.y(value) + 4, "text-anchor": "end" }, label),
      ]),
      svg("text", { class: "title", x: this.width, y: this.height + 35, "text-anchor": "end" }, this.across.title),
      svg("text", { class: "title", x: -MARGIN.left, y: -12 }, this.up.title),
    ];
  }
}

/**
 * A focusable area that is drawn whenever it gets a new width.
 * @param {string} label
 * @param {(width: number) => void} draw
 */
export function canvas(label, draw) {
  const area = el("div", { class: "canvas", tabindex: 0, role: "application", "aria-label": label });
  let drawnWidth = 0;
  new ResizeObserver(() => {
    if (area.clientWidth === 0 || area.clientWidth === drawnWidth) return;
    drawnWidth = area.clientWidth;
    requestAnimationFrame(() => draw(drawnWidth));
  }).observe(area);
  return area;
}

/**
 * @param {string} style
 * @param {string} tone
 */
export function swatch(style, tone) {
  return el("span", { class: `swatch ${style} tone-${tone}` });
}
