/** @import { AnswerHeader } from "../api/types.js" */
/** @import { Plan } from "./goalFields.js" */
import { count, number } from "../model/format.js";
import { spanText } from "../model/time.js";
import { hint } from "../ui/blocks.js";

/**
 * Says what an answer is of: its times, the fleet's version and active devices, and what was assumed about its series.
 * @param {AnswerHeader} answer
 * @param {Pick<Plan, "grid" | "remarks">} plan
 */
export function provenance({ fleetVersion, devices, activeDevices }, { grid, remarks }) {
  const active = `${number(activeDevices)} of ${count(devices, "device")} can draw or give power`;
  return hint([`${spanText(grid, grid.zone)}, fleet version ${fleetVersion}; ${active}.`, ...remarks].join(" "));
}
