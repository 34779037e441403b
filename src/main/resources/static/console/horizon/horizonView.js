/** @import { Survey } from "../model/survey.js" */
import { GoalFields } from "../plan/goalFields.js";
import { HorizonFields } from "../plan/horizonFields.js";
import { split } from "../ui/blocks.js";
import { form, settled, submit } from "../ui/controls.js";
import { keepInputs } from "../ui/keptInputs.js";
import { envelopePanel } from "./envelopePanel.js";
import { SchedulePanel } from "./schedulePanel.js";

/**
 * What a fleet can do over a horizon, and what it should do.
 * @param {Survey} survey
 */
export function horizonView(survey) {
  const horizon = new HorizonFields(survey);
  const goal = new GoalFields(survey, horizon.link);
  const envelope = envelopePanel(survey.fleet, horizon);
  const schedule = new SchedulePanel(survey, horizon, goal);
  const fields = form(
    { class: "card", "aria-label": "Horizon" },
    () => schedule.solve(),
    horizon.element,
    ...goal.elements,
    horizon.options,
    submit("Optimise"),
  );
  const view = split(fields, schedule.element, envelope.element);
  keepInputs(`horizon ${survey.fleet}`, view);
  fields.addEventListener("change", () => {
    goal.refresh();
    schedule.markStale();
  });
  horizon.onChange(settled(envelope.load));
  goal.refresh();
  envelope.load();
  return view;
}
