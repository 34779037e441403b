/** What all charts share: uPlot, its place in the page, and the page's look on its canvas. */

import uPlot from "../../webjars/uplot/dist/uPlot.esm.js";
import { button } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";

export { uPlot };

const DARK = matchMedia("(prefers-color-scheme: dark)");
const DOUBLE_CLICK_MILLIS = 400;
const TICK = new Intl.NumberFormat("en", { maximumSignificantDigits: 5, signDisplay: "negative" });
const LARGE_TICK = new Intl.NumberFormat("en", { maximumSignificantDigits: 4, notation: "compact" });

/** A focusable area with a plot and a readout. The plot exists only while the area is shown, since uPlot listens to the window. */
export class Chart {
  /** @type {uPlot | undefined} */
  plot;
  #make;
  #readout = el("div", { class: "readout", role: "status", hidden: true });
  #reset = button("Reset zoom", () => this.plot?.over.dispatchEvent(new MouseEvent("dblclick")), {
    class: "quiet",
    hidden: true,
  });
  #recolour = () => this.plot?.redraw(false);

  /**
   * @param {string} title Shown above the plot.
   * @param {string} keys What the keyboard does.
   * @param {(width: number) => number} heightAt
   * @param {(size: { width: number, height: number }, area: HTMLElement) => uPlot} make
   */
  constructor(title, keys, heightAt, make) {
    this.#make = make;
    const label = `${title}. ${keys}`;
    this.area = el("div", { class: "canvas", tabindex: 0, role: "application", "aria-label": label }, this.#readout);
    this.area.style.height = `${heightAt(Infinity)}px`;
    this.element = el("figure", {}, el("header", {}, title, this.#reset), this.area);
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit(heightAt))).observe(this.area);
  }

  /**
   * @param {(Node | string)[]} lines None to hide it.
   * @param {boolean} [onLeft] To keep clear of a cursor on the right.
   */
  readOut(lines, onLeft) {
    fill(this.#readout, ...lines).hidden = lines.length === 0;
    this.#readout.classList.toggle("left", Boolean(onLeft));
  }

  /**
   * While it is zoomed, a click waits to see that it is no double-click, which only resets the zoom.
   * @param {HTMLElement} target
   * @param {() => unknown} act
   */
  onClick(target, act) {
    let timer = 0;
    target.addEventListener("click", ({ detail }) => {
      clearTimeout(timer);
      if (this.#reset.hidden) act();
      else if (detail < 2) timer = setTimeout(act, DOUBLE_CLICK_MILLIS);
    });
  }

  /** @param {boolean} zoomed */
  markZoomed(zoomed) {
    this.#reset.hidden = !zoomed;
  }

  /**
   * An axis of numbers in the page's colours. All are equally wide, so that charts under each other line up.
   * @param {uPlot.Axis} [more]
   * @returns {uPlot.Axis}
   */
  axis(more) {
    const grid = { stroke: () => getComputedStyle(this.area).borderColor, width: 1 };
    return {
      stroke: () => getComputedStyle(this.area).color,
      font: "11.5px system-ui, sans-serif",
      size: 56,
      grid,
      ticks: { ...grid, size: 4 },
      values: (_, ticks) => {
        const format = ticks.some((tick) => Math.abs(tick) >= 1e5) ? LARGE_TICK : TICK;
        return ticks.map((tick) => format.format(tick).replace("-", "−"));
      },
      ...more,
    };
  }

  /** @param {(width: number) => number} heightAt */
  #fit(heightAt) {
    const width = this.area.clientWidth;
    if (width === (this.plot?.width ?? 0)) return;
    if (width === 0) {
      this.plot?.destroy();
      this.plot = undefined;
      return DARK.removeEventListener("change", this.#recolour);
    }
    const size = { width, height: heightAt(width) };
    this.area.style.height = `${size.height}px`;
    if (this.plot) return this.plot.setSize(size);
    this.plot = this.#make(size, this.area);
    DARK.addEventListener("change", this.#recolour);
  }
}
