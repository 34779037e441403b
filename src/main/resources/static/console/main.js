/** The page: the bar at the top, and the view that the address names, as in #horizon?fleet=demo. */

/** @import { Watch } from "./api/client.js" */
/** @import { Fleet } from "./api/types.js" */
/** @import { Survey } from "./model/survey.js" */
import { ask, onUnauthenticated } from "./api/client.js";
import { secret } from "./api/secret.js";
import { feederView, noFeederView } from "./feeder/feederView.js";
import { fleetsView } from "./fleets/fleetsView.js";
import { ImportView } from "./fleets/importView.js";
import { homesView } from "./homes/homesView.js";
import { horizonView } from "./horizon/horizonView.js";
import { InstantView } from "./instant/instantView.js";
import { marketView } from "./market/marketView.js";
import { survey } from "./model/survey.js";
import { empty, stack } from "./ui/blocks.js";
import { button, field, select } from "./ui/controls.js";
import { el, fill } from "./ui/dom.js";
import { linkTo, route } from "./ui/route.js";
import { askForSecret } from "./ui/secretDialog.js";
import { Task } from "./ui/task.js";

/** @type {Record<string, { label: string, make: (fleet: string) => HTMLElement }>} */
const VIEWS = {
  fleets: { label: "Fleets", make: (fleet) => fleetsView(fleets, fleet) },
  import: { label: "Import", make: () => new ImportView(loadFleets).element },
  instant: { label: "Instant", make: (fleet) => surveyed(fleet, (found) => new InstantView(found).element) },
  horizon: { label: "Horizon", make: (fleet) => surveyed(fleet, horizonView) },
  homes: { label: "Homes", make: (fleet) => surveyed(fleet, homesView) },
  feeder: {
    label: "Feeder",
    make: (fleet) =>
      fleet ? surveyed(fleet, (found, watch) => feederView(found, watch, loadFleets)) : noFeederView(fleet, loadFleets),
  },
  market: { label: "Market", make: (fleet) => surveyed(fleet, marketView) },
};

/** @type {Fleet[]} */
let fleets = [];
/** @type {Map<string, HTMLElement>} Views stay as they were left, by their address. */
const opened = new Map();
const loading = new Task();
const picker = select([]);
const tabs = new Map(Object.entries(VIEWS).map(([name, { label }]) => [name, el("a", { href: linkTo(name) }, label)]));
const content = el("div");

/** Views of a fleet that has changed, or is gone, are dropped. */
function loadFleets() {
  return loading.run("Loading fleets", async (watch) => {
    /** @type {{ fleets: Fleet[] }} */
    const answer = await ask({ path: "fleets" }, watch);
    const same = (/** @type {Fleet} */ old) =>
      answer.fleets.some((f) => f.fleet === old.fleet && f.version === old.version);
    const ofOneFleet = Object.keys(VIEWS).filter((view) => view !== "fleets");
    const kept = fleets.filter(same).flatMap(({ fleet }) => ofOneFleet.map((view) => linkTo(view, fleet)));
    for (const address of opened.keys()) {
      if (address !== linkTo("import") && !kept.includes(address)) opened.delete(address);
    }
    fleets = answer.fleets;
    show();
  });
}

function show() {
  const asked = route();
  const view = Object.hasOwn(VIEWS, asked.view) ? asked.view : "fleets";
  const fleet = asked.fleet || fleets[0]?.fleet || "";
  const names = new Set([...fleets.map((known) => known.fleet), fleet]);
  fill(picker, ...[...names].map((name) => new Option(name || "none yet", name, false, name === fleet)));
  for (const [name, link] of tabs) {
    link.href = linkTo(name, fleet);
    link.ariaCurrent = name === view ? "page" : null;
  }
  document.title = [VIEWS[view].label, fleet, "flexsum"].filter(Boolean).join(" · ");
  const address = view === "import" ? linkTo(view) : linkTo(view, fleet);
  const element = opened.get(address) ?? VIEWS[view].make(fleet);
  opened.set(address, element);
  if (content.firstChild !== element) fill(content, element);
}

/**
 * A view that needs to know a fleet's times and tags first.
 * @param {string} fleet
 * @param {(survey: Survey, watch: Watch) => HTMLElement | Promise<HTMLElement>} make
 */
function surveyed(fleet, make) {
  if (!fleet)
    return empty("There is no fleet yet. ", el("a", { href: linkTo("import") }, "Import devices from a file."));
  const task = new Task();
  const holder = stack(task.element);
  task.run("Looking at the fleet", async (watch) => fill(holder, await make(await survey(fleet, watch), watch)));
  return holder;
}

async function changeSecret() {
  if (!(await askForSecret("A service that checks its callers needs an API key or a token."))) return;
  fleets = [];
  fill(content);
  loadFleets();
}

fill(
  document.body,
  el(
    "header",
    { class: "bar" },
    el("h1", {}, el("img", { src: "favicon.svg", alt: "" }), "flexsum"),
    el("nav", { "aria-label": "Views" }, ...tabs.values()),
    field("Fleet", picker),
    button("Access", changeSecret, { class: "quiet" }),
    el("a", { href: "swagger-ui.html" }, "API"),
  ),
  el("main", { class: "stack" }, loading.element, content),
);
picker.addEventListener("change", () => location.assign(linkTo(route().view, picker.value)));
addEventListener("hashchange", show);
onUnauthenticated(() =>
  askForSecret(
    secret() ? "The service did not accept that key or token. It may have expired." : "The service asks who you are.",
  ),
);
loadFleets();
