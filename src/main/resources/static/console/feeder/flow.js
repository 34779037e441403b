/** @import { FlowAnswer, NetworkLimits } from "../api/types.js" */

/** A power flow over a horizon, as a map and a chart need it. Nodes that no source reaches are left out. */
export class Flow {
  /**
   * @param {FlowAnswer} answer
   * @param {NetworkLimits} limits
   */
  constructor({ nodes, branches, lossKw }, limits) {
    const live = nodes.filter((node) => node.voltagePu[0] > 0);
    const voltages = live.map((node) => node.voltagePu);
    const extreme = (/** @type {number[][]} */ rows, /** @type {typeof Math.max} */ pick) =>
      lossKw.map((_, t) => rows.reduce((most, row) => pick(most, row[t]), rows[0]?.[t] ?? 0));
    this.limits = limits;
    this.lossKw = lossKw;
    this.nodesByBus = Map.groupBy(live, (node) => node.bus);
    this.loadingByBranch = new Map(branches.map(({ id, loading }) => [id, loading]));
    this.lowestPu = extreme(voltages, Math.min);
    this.highestPu = extreme(voltages, Math.max);
    this.highestLoading = extreme([...this.loadingByBranch.values()], Math.max);
  }

  /**
   * Of a bus's phases, the voltage that is nearest to a limit or farthest beyond one.
   * @param {string} bus
   * @param {number} step
   */
  voltageAt(bus, step) {
    const phases = this.nodesByBus.get(bus)?.map((node) => node.voltagePu[step]);
    return phases?.reduce((worst, pu) => (this.#excess(pu) > this.#excess(worst) ? pu : worst));
  }

  /** The step in which some voltage is nearest to a limit or farthest beyond one. */
  worstStep() {
    const excess = this.lowestPu.map((low, t) => Math.max(this.#excess(low), this.#excess(this.highestPu[t])));
    return excess.indexOf(Math.max(...excess));
  }

  /** @param {number} pu */
  #excess(pu) {
    return Math.max(this.limits.minVoltagePu - pu, pu - this.limits.maxVoltagePu);
  }
}
