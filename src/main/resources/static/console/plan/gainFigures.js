/** What a schedule gains over doing nothing, in figures. */

/** @import { ScheduleAnswer } from "../api/types.js" */
/** @import { Plan } from "./goalFields.js" */
import { money, number, percent } from "../model/format.js";
import { meanPerStep } from "../model/series.js";
import { HOUR } from "../model/time.js";
import { callout, hint, leadingStats, stack } from "../ui/blocks.js";

/** @type {Record<string, string[]>} What each objective calls a gain, and a loss. */
const GAINS = {
  cost: ["Saves", "Costs more by"],
  peak: ["Peak lower by", "Peak higher by"],
  track: ["Miss smaller by", "Miss larger by"],
};
const NOTABLE_SHARE = 0.02;
const BREAKS = "Doing nothing would break a limit.";

/**
 * @param {ScheduleAnswer} answer
 * @param {Plan} plan
 * @param {...string[]} more Figures to put before the status.
 */
export function gainFigures(answer, { grid, goal, currency }, ...more) {
  const { status, value, bound, baseline } = answer;
  const { type } = goal.objective;
  const kw = (/** @type {number} */ power) => `${number(power)} kW`;
  const amount = type === "cost" ? (/** @type {number} */ cost) => money(cost, currency) : kw;
  const base = meanPerStep(goal.baseLoadKw ?? 0, grid);
  const [plannedKw, naturalKw] = [answer.kw, baseline.kw].map((fleet) => fleet.map((own, t) => own + base[t]));
  const peak = (/** @type {number[]} */ net) => kw(net.reduce((most, step) => Math.max(most, step)));
  const energy = (/** @type {number[]} */ net) => (net.reduce((sum, step) => sum + step, 0) * grid.step) / HOUR;
  const [plannedKwh, naturalKwh] = [plannedKw, naturalKw].map(energy);
  const beside = (/** @type {string} */ label, /** @type {string} */ planned, /** @type {string} */ natural) => [
    label,
    planned,
    `doing nothing: ${natural}`,
  ];
  const gain = baseline.value - value;
  const isGain = gain > -1e-6;
  const [gained, lost] = GAINS[type];
  const share =
    baseline.value > 0 && value >= 0
      ? `${percent(Math.abs(gain) / baseline.value)} against doing nothing`
      : "against doing nothing";
  const figures = leadingStats(isGain, [
    [isGain ? gained : lost, amount(Math.abs(gain)), share],
    ...(type === "peak"
      ? []
      : [beside(type === "cost" ? "Cost" : "Miss (RMS)", amount(value), amount(baseline.value))]),
    beside("Peak", peak(plannedKw), peak(naturalKw)),
    beside("Energy drawn", `${number(plannedKwh)} kWh`, `${number(naturalKwh)} kWh`),
    ...more,
    [
      "Status",
      status,
      bound === undefined ? "deliverable, with no bound" : `proved gap ${amount(Math.max(0, value - bound))}`,
    ],
  ]);
  const putOff = naturalKwh - plannedKwh > NOTABLE_SHARE * energy(baseline.kw.map(Math.abs));
  return stack(
    figures,
    type === "cost" &&
      isGain &&
      putOff &&
      hint(
        `The plan draws ${number(naturalKwh - plannedKwh)} kWh less within the horizon. Where that leaves cars and stores emptier, part of the saving is only put off.`,
      ),
    !baseline.keepsLimits &&
      (isGain ? hint(BREAKS) : callout("warn", BREAKS, " That is why it looks better than the plan.")),
  );
}
