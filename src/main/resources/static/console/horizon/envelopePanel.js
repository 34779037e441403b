/** @import { EnvelopeAnswer } from "../api/types.js" */
/** @import { HorizonFields } from "../plan/horizonFields.js" */
import { timeChart } from "../charts/timeChart.js";
import { count } from "../model/format.js";
import { POWER } from "../plan/scheduleCharts.js";
import { halves, hint } from "../ui/blocks.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

const ABOUT_THE_VERTEX = "discharge-omitted";
const BAND = /** @type {const} */ ({ label: "envelope", style: "band", tone: "exact" });

/**
 * The outer bounds of a fleet's power and energy.
 * @param {string} fleet
 * @param {HorizonFields} horizon
 */
export function envelopePanel(fleet, horizon) {
  const panel = new Panel("Envelope", fleet);
  const load = () =>
    panel.run("Finding the envelope", async (query) => {
      const { grid, scope } = horizon.read();
      /** @type {EnvelopeAnswer} Every method answers the same envelope, and one vertex is the least work. */
      const answer = await query("aggregate", { ...scope, vertexCount: 1 });
      const { minKw, maxKw, minKwh, maxKwh } = answer.envelope;
      const power = [{ ...BAND, floor: minKw, values: maxKw }];
      const energy = [{ ...BAND, floor: minKwh, values: maxKwh }];
      return [
        halves(
          timeChart({ title: POWER, grid, height: 200, curves: power }),
          timeChart({
            title: "Energy since the start (kWh), + drawn",
            grid,
            height: 200,
            curves: energy,
            states: true,
          }),
        ),
        hint(
          `${count(answer.devices, "device")}. These are outer bounds: not every path inside them can be delivered.`,
        ),
        warningsNotice(answer, ABOUT_THE_VERTEX),
      ];
    });
  return { element: panel.element, load };
}
