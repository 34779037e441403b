/** @import { FlowAnswer, Network, NetworkLimits, ScheduleAnswer } from "../api/types.js" */
/** @import { Watch } from "../api/client.js" */
/** @import { Survey } from "../model/survey.js" */
/** @import { Query } from "../ui/panel.js" */
import { fleetPath } from "../api/call.js";
import { ask } from "../api/client.js";
import { count } from "../model/format.js";
import { hasFeeder } from "../model/survey.js";
import { gainFigures } from "../plan/gainFigures.js";
import { GoalFields } from "../plan/goalFields.js";
import { HorizonFields } from "../plan/horizonFields.js";
import { provenance } from "../plan/provenance.js";
import { card, fold, hint, split, stack } from "../ui/blocks.js";
import { form, settled, submit } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { setpointsDownload } from "../ui/downloads.js";
import { keepInputs } from "../ui/keptInputs.js";
import { warningsNotice } from "../ui/notices.js";
import { otherFleets } from "../ui/otherFleets.js";
import { Panel } from "../ui/panel.js";
import { envelopesPanel } from "./envelopesPanel.js";
import { FeederMap } from "./feederMap.js";
import { feederUpload } from "./feederUpload.js";
import { Flow } from "./flow.js";
import { flowReport } from "./flowReport.js";
import { layoutOf } from "./layout.js";
import { regionPanel } from "./regionPanel.js";

/** @typedef {ReturnType<HorizonFields["read"]> & { limits: NetworkLimits }} Conditions */

/**
 * Where a fleet has no feeder, or there is no fleet.
 * @param {string} fleet
 * @param {() => Promise<unknown>} onStored
 */
export function noFeederView(fleet, onStored) {
  return stack(
    Boolean(fleet) && otherFleets("feeder", fleet, `The fleet ${fleet} has no feeder.`, hasFeeder),
    card("Feeder file", [], feederUpload(onStored)),
  );
}

/**
 * A fleet's feeder: its voltages when nobody steers and under a secure plan, its sites' envelopes, and its P-Q region.
 * @param {Survey} survey
 * @param {Watch} surveying
 * @param {() => Promise<unknown>} onStored
 */
export async function feederView(survey, surveying, onStored) {
  const { fleet } = survey;
  if (!survey.hasFeeder) return noFeederView(fleet, onStored);
  /** @type {Network} */
  const network = await ask({ path: fleetPath(fleet, "network") }, surveying);
  const feeder = { topology: network.topology, layout: layoutOf(network.topology) };
  const horizon = new HorizonFields(survey);
  const goal = new GoalFields(survey, horizon.link, { secure: true });
  const voltages = new Panel("Voltages", fleet);
  const envelopes = envelopesPanel(fleet, horizon, goal);
  const region = regionPanel(survey, horizon, goal);
  const bare = () => new FeederMap("The feeder", feeder.topology, feeder.layout).element;
  let planned = false;

  /**
   * @param {Query} query
   * @param {Conditions} conditions
   * @param {ScheduleAnswer} [schedule]
   */
  const flowOf = async (query, { scope: { horizon, timeLimit }, limits }, schedule) => {
    /** @type {FlowAnswer} */
    const answer = await query("powerflow", { horizon, timeLimit, setpoints: schedule?.setpoints });
    const look = schedule ? { label: "Planned", tone: "exact" } : { label: "Doing nothing", tone: "natural" };
    return { ...look, flow: new Flow(answer, limits), answer };
  };

  /** @param {Query} query */
  const doNothing = async (query) => {
    const conditions = { ...horizon.read(), limits: goal.networkLimits() };
    const natural = await flowOf(query, conditions);
    const report = [
      warningsNotice(natural.answer, "nothing-to-schedule"),
      ...flowReport(feeder, conditions.grid, [natural], region.moveTo),
      provenance(natural.answer, { grid: conditions.grid, remarks: [] }),
    ];
    return { conditions, natural, report };
  };

  const showNatural = () => {
    planned = false;
    voltages.run("Solving the power flow", async (query) => (await doNothing(query)).report, bare());
  };

  /** The flow of doing nothing is shown first, and stays if there is no plan. */
  const showPlan = () => {
    planned = true;
    const work = async (/** @type {Query} */ query) => {
      const { conditions, natural, report } = await doNothing(query);
      voltages.show(...report);
      const plan = goal.read(conditions.grid);
      const json = { ...conditions.scope, ...plan.goal, network: conditions.limits };
      /** @type {ScheduleAnswer} */
      const answer = await query("optimize", { ...json, baseline: true, setpoints: true });
      const cases = [natural, await flowOf(query, conditions, answer)];
      return [
        answer.activeDevices > 0 && gainFigures(answer, plan),
        warningsNotice(answer),
        ...flowReport(feeder, plan.grid, cases, region.moveTo),
        provenance(answer, plan),
        setpointsDownload({ fleet, route: "optimize", json, fleetVersion: answer.fleetVersion }),
      ];
    };
    voltages.run("Planning within the feeder’s limits", work, bare());
  };

  const fields = form(
    { class: "card", "aria-label": "Feeder" },
    showPlan,
    horizon.element,
    ...goal.elements,
    horizon.options,
    submit("Plan"),
  );
  const file = card("Feeder file", [], ...described(network), feederUpload(onStored));
  const view = split(stack(fields, file), voltages.element, envelopes.element, region.element);
  for (const part of [fields, envelopes.element]) keepInputs(`feeder ${part.ariaLabel} ${fleet}`, part);
  const reload = settled(() => planned || showNatural());
  fields.addEventListener("change", () => {
    goal.refresh();
    envelopes.markStale();
    region.markStale();
    planned &&= !voltages.hasFailed();
    if (planned) voltages.markStale("Plan");
    reload();
  });
  goal.refresh();
  showNatural();
  return view;
}

/** @param {Network} network */
function described({ buses, lines, transformers, notes }) {
  return [
    hint(`${count(buses, "bus", "buses")}, ${count(lines, "line")} and ${count(transformers, "transformer")}.`),
    notes.length > 0 &&
      fold(`${count(notes.length, "note")} from its reader`, ...notes.map((note) => el("p", { class: "hint" }, note))),
  ];
}
