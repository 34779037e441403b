/** @import { NetworkLimits } from "../api/types.js" */
import { Failure } from "../api/failure.js";
import { row, stack } from "../ui/blocks.js";
import { checkField, field, numberInput, numberOf } from "../ui/controls.js";
import { el } from "../ui/dom.js";

/** The limits of a fleet's feeder. */
export function networkFields() {
  const [least, most, loading] = [0.9, 1.1, 100].map((value) => numberInput(value));
  const reactive = el("input", { type: "checkbox" });
  return {
    element: stack(
      row(field("Lowest (pu)", least), field("Highest (pu)", most), field("Loading (%)", loading)),
      checkField(reactive, "Inverters may give reactive power"),
    ),
    /** @returns {NetworkLimits} */
    read() {
      const [minVoltagePu, maxVoltagePu, percent] = [least, most, loading].map(numberOf);
      if (minVoltagePu >= maxVoltagePu)
        throw Failure.ofInput("The lowest voltage must be under the highest.", least, most);
      return { minVoltagePu, maxVoltagePu, maxLoading: percent / 100, reactive: reactive.checked || undefined };
    },
  };
}
