/** @import { Survey } from "../model/survey.js" */
import { GoalFields } from "../plan/goalFields.js";
import { HorizonFields } from "../plan/horizonFields.js";
import { split } from "../ui/blocks.js";
import { el } from "../ui/dom.js";
import { keepInputs } from "../ui/keptInputs.js";
import { offerPanel } from "./offerPanel.js";
import { reservePanel } from "./reservePanel.js";

/**
 * What a fleet can sell: reserve around its plan, and a shift in a window.
 * @param {Survey} survey
 */
export function marketView(survey) {
  const horizon = new HorizonFields(survey);
  const goal = new GoalFields(survey, horizon.link, { costOnly: true });
  const read = () => {
    const { grid, scope } = horizon.read();
    const plan = goal.read(grid);
    return { plan, json: { ...scope, ...plan.goal } };
  };
  const reserve = reservePanel(survey.fleet, horizon.link, read);
  const offer = offerPanel(survey.fleet, read);
  const fields = el(
    "section",
    { class: "card", "aria-label": "Market" },
    horizon.element,
    ...goal.elements,
    horizon.options,
  );
  const view = split(fields, reserve.element, offer.element);
  goal.suggestPrice();
  keepInputs(`market ${survey.fleet}`, view);
  const refresh = () => [goal, reserve].forEach((part) => part.refresh());
  view.addEventListener("change", refresh);
  fields.addEventListener("change", () => [reserve, offer].forEach((panel) => panel.markStale()));
  refresh();
  return view;
}
