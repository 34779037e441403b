/** @import { Call } from "../api/call.js" */
/** @import { Watch } from "../api/client.js" */
/** @import { SetAnswer } from "../api/types.js" */
/** @import { Shape } from "../charts/pqChart.js" */
import { ask, follow } from "../api/client.js";
import { percent } from "../model/format.js";
import { swatch } from "../ui/blocks.js";
import { checkField } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { warningsNotice } from "../ui/notices.js";

/** One method's set on the chart: its switch, its coverage and the query behind it. */
export class Layer {
  /** @type {Call | undefined} */
  call;
  /** @type {SetAnswer | undefined} */
  answer;
  #box = el("input", { type: "checkbox", checked: true });
  #coverage = el("b");

  /**
   * @param {string} method
   * @param {string} label
   */
  constructor(method, label) {
    this.method = method;
    this.#box.ariaLabel = label;
    this.element = checkField(this.#box, swatch("set", method), label, this.#coverage);
  }

  /**
   * Keeps its answer only if the question is the same, and it is still switched on.
   * @param {Call} wanted
   */
  aim(wanted) {
    const call = this.#box.checked ? wanted : undefined;
    if (JSON.stringify(call) !== JSON.stringify(this.call)) this.forget();
    this.call = call;
  }

  /** @param {Watch} watch */
  async load(watch) {
    if (!this.call || this.answer) return;
    /** @type {SetAnswer} */
    const answer = await (this.call.path.endsWith("/decompose") ? ask : follow)(this.call, watch);
    const ratio = answer.coverage?.ratio ?? answer.coverageByStage?.at(-1);
    this.answer = answer;
    fill(this.#coverage, ratio === undefined ? "n/a" : percent(ratio));
  }

  forget() {
    this.answer = undefined;
    fill(this.#coverage);
  }

  /** @returns {Shape[]} */
  shapes() {
    const { polytopes, boxes = [] } = this.answer ?? {};
    const style = `set tone-${this.method}`;
    if (polytopes) return polytopes.map(({ vertices }) => ({ style, vertices }));
    return boxes.map(({ lower, upper }, k) => ({
      style: k === 0 ? `${style} first` : style,
      vertices: [lower, [upper[0], lower[1]], upper, [lower[0], upper[1]]],
    }));
  }
}

/**
 * The methods repeat the warnings about devices, and some add their own.
 * @param {Layer[]} layers
 */
export function warningsOf(layers) {
  const answers = layers.flatMap((layer) => layer.answer ?? []);
  if (!answers.length) return undefined;
  const all = answers.flatMap((answer) => answer.warnings);
  const warnings = [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()];
  const warningCount = Math.max(warnings.length, ...answers.map((answer) => answer.warningCount));
  return warningsNotice({ ...answers[0], warnings, warningCount });
}
