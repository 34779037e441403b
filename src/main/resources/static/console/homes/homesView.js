/** @import { DevicePage } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
import { fleetPath } from "../api/call.js";
import { ask } from "../api/client.js";
import { Failure } from "../api/failure.js";
import { homesAmong } from "../model/survey.js";
import { HorizonFields } from "../plan/horizonFields.js";
import { group, hint, split } from "../ui/blocks.js";
import { announce, field, form, select, settled } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { keepInputs } from "../ui/keptInputs.js";
import { otherFleets } from "../ui/otherFleets.js";
import { Panel } from "../ui/panel.js";
import { homeReport } from "./homeReport.js";

const MOST_OFFERED = 100;

/**
 * One home's day, when it plans for its own bill.
 * @param {Survey} survey
 */
export function homesView(survey) {
  const { fleet, homes } = survey;
  if (!homes.length) {
    const hasHomes = async (/** @type {string} */ other) => (await sitesOf(other, "")).length > 0;
    return otherFleets("homes", fleet, `The fleet ${fleet} has no homes: devices of the type site.`, hasHomes);
  }
  const home = select(homes);
  const search = el("input", { type: "search", placeholder: "part of an id" });
  const horizon = new HorizonFields(survey, false);
  const panel = new Panel("Home", fleet);
  const plan = () =>
    panel.run("Planning the home’s day", async (query, watch) => {
      if (!home.value) throw Failure.ofInput("No home has that in its id. Look for another.", search);
      return homeReport(fleet, home.value, horizon.read(), query, watch);
    });
  const fields = form(
    { class: "card", "aria-label": "Homes" },
    plan,
    group(
      "Home",
      field("Find a home", search),
      field("Home", home),
      hint("It plans for its own tariff and its owner’s costs, within its fuse."),
    ),
    horizon.element,
    horizon.options,
  );
  const offer = async () => {
    const part = search.value;
    const found = await sitesOf(fleet, part);
    if (part !== search.value) return;
    const chosen = home.value;
    fill(home, ...found.map((id) => new Option(id, id, false, id === chosen)));
    if (home.value !== chosen) announce(home);
  };
  search.addEventListener("input", settled(offer));
  search.addEventListener("change", (event) => event.stopPropagation());
  keepInputs(`homes ${fleet}`, fields);
  fields.addEventListener("change", settled(plan));
  plan();
  return split(fields, panel.element);
}

/**
 * The outermost sites among the first whose ids hold a text. The picker works on without them, so a failure needs no notice.
 * @param {string} fleet
 * @param {string} search
 */
async function sitesOf(fleet, search) {
  const call = { path: fleetPath(fleet, "devices"), query: { type: "site", search, limit: `${MOST_OFFERED}` } };
  /** @type {DevicePage} */
  const page = await ask(call).catch(() => ({ devices: [] }));
  return homesAmong(page.devices);
}
