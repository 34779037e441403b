/** @import { EnvelopesAnswer } from "../api/types.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { GoalFields } from "../plan/goalFields.js" */
/** @import { HorizonFields } from "../plan/horizonFields.js" */
import { Plane } from "../charts/plane.js";
import { timeChart } from "../charts/timeChart.js";
import { number, promisedKw } from "../model/format.js";
import { POWER } from "../plan/scheduleCharts.js";
import { halves, hint, row, stats } from "../ui/blocks.js";
import { field, form, numberInput, numberOf, select, submit } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { answerDownload } from "../ui/downloads.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

/**
 * What each site may draw and give.
 * @param {string} fleet
 * @param {HorizonFields} horizon
 * @param {GoalFields} goal
 */
export function envelopesPanel(fleet, horizon, goal) {
  const sides = select([["both", "import and export"], "export", "import"]);
  const fairness = select([
    ["proportional", "proportionally"],
    ["equal", "equally"],
  ]);
  const maxKw = numberInput(20);
  const share = () =>
    panel.run("Sharing out the feeder", async (query) => {
      const { grid, scope } = horizon.read();
      const network = { ...goal.networkLimits(), reactive: undefined };
      const json = { ...scope, network, sides: sides.value, fairness: fairness.value, maxKw: numberOf(maxKw) };
      /** @type {EnvelopesAnswer} */
      const answer = await query("envelopes", json);
      const download = answerDownload("envelopes", {
        fleet,
        route: "envelopes",
        json,
        fleetVersion: answer.fleetVersion,
      });
      return [warningsNotice(answer, "state-assumed"), ...bySite(answer, grid, download.start), download.element];
    });
  const fields = form(
    { class: "row" },
    share,
    field("Share out", sides),
    field("Among the sites", fairness),
    field("Most for a site without a limit (kW)", maxKw),
    submit("Find envelopes"),
  );
  const panel = new Panel("Operating envelopes", fleet, fields);
  const markStale = () => panel.markStale("Find envelopes");
  fields.addEventListener("change", markStale);
  panel.reset(
    hint("An envelope is what a site may draw and give in each step, with the feeder safe however each uses its own."),
  );
  return { element: panel.element, markStale };
}

/**
 * All sites' means as bars, ordered by export, and one site's envelope through the horizon.
 * @param {EnvelopesAnswer} answer
 * @param {Grid} grid
 * @param {HTMLElement} download
 */
function bySite({ envelopes }, grid, download) {
  const mean = (/** @type {number[]} */ values) => values.reduce((sum, kw) => sum + kw, 0) / values.length;
  const sites = envelopes
    .map((envelope) => ({ ...envelope, importKw: mean(envelope.maxImportKw), exportKw: mean(envelope.maxExportKw) }))
    .sort((a, b) => a.exportKw - b.exportKw || a.importKw - b.importKw);
  const bars = sites.map(({ importKw, exportKw }, k) => [
    [k + 1, -exportKw],
    [k + 1, importKw],
  ]);
  const nearest = (/** @type {number[]} */ [rank]) => Math.max(0, Math.min(sites.length - 1, Math.round(rank) - 1));
  const site = select(sites.map(({ id }) => id));
  const figures = el("div");
  const day = el("div");
  const show = (/** @type {number} */ k) => {
    const { id, maxImportKw, maxExportKw } = sites[(site.selectedIndex = k)];
    const floor = maxExportKw.map((kw) => -kw);
    fill(
      figures,
      stats([
        ["May import", rangeText(maxImportKw)],
        ["May export", rangeText(maxExportKw)],
      ]),
    );
    fill(
      day,
      timeChart({
        title: POWER,
        grid,
        height: 240,
        curves: [{ label: id, style: "band", tone: "site", floor, values: maxImportKw }],
      }),
    );
    plane.repaint();
  };
  const plane = new Plane({
    title: "Mean envelope (kW), + drawn from the grid",
    across: "Sites, by their export",
    height: 260,
    describe: (at) => {
      const { id, importKw, exportKw } = sites[nearest(at)];
      return [el("strong", {}, id), el("p", {}, `${number(-exportKw)} to ${number(importKw)} kW`)];
    },
    pick: (at) => show(nearest(at)),
  });
  plane.show(bars.flat(), () => [
    plane.path(bars, "bars tone-natural"),
    plane.path([bars[site.selectedIndex]], "bars tone-site"),
  ]);
  site.addEventListener("change", () => show(site.selectedIndex));
  show(0);
  return [row(field("Site", site), figures, el("div", { class: "actions" }, download)), halves(plane.element, day)];
}

/** @param {number[]} kw */
function rangeText(kw) {
  const [least, most] = [Math.min, Math.max].map((pick) => promisedKw(pick(...kw)));
  return `${least === most ? least : `${least} to ${most}`} kW`;
}
