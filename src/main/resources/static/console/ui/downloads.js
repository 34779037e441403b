/** Files for the user to save. */

/** @import { Call } from "../api/call.js" */
/** @import { Fleet } from "../api/types.js" */
/** @import { Grid } from "../model/time.js" */
import { fleetPath } from "../api/call.js";
import { ask, askForFile } from "../api/client.js";
import { isoTime } from "../model/time.js";
import { callout, row, stack } from "./blocks.js";
import { button, checkField } from "./controls.js";
import { el, fill } from "./dom.js";
import { Task } from "./task.js";

/** @typedef {{ fleet: string, route: string, json: object, fleetVersion: number }} Asked A query whose answer is shown. */

/**
 * Saves what is plotted, in the columns that the API's CSV has.
 * @param {string} label
 * @param {string} name
 * @param {Grid} grid
 * @param {Record<string, number[]>} columns
 */
export function stepsDownload(label, name, { start, step, steps, zone }, columns) {
  return button(label, () => {
    const rows = Array.from({ length: steps }, (_, t) => [
      ...[t, t + 1].map((edge) => isoTime(start + edge * step, zone)),
      ...Object.values(columns).map((values) => values[t]),
    ]);
    const lines = [["start", "end", ...Object.keys(columns)], ...rows, ""];
    saveAs(name, new Blob([lines.join("\r\n")], { type: "text/csv" }));
  });
}

/**
 * Saves the setpoints of the devices that are not idle, or of all.
 * @param {Asked} asked
 * @param {...HTMLElement} before Other buttons of its row.
 */
export function setpointsDownload(asked, ...before) {
  const idleToo = el("input", { type: "checkbox" });
  const json = () => ({ ...asked.json, setpoints: true, omitIdle: !idleToo.checked });
  const { element, start } = answerDownload("setpoints", asked, json);
  return stack(row(...before, start, checkField(idleToo, "with idle devices, which must draw nothing")), element);
}

/**
 * The page never holds all of a large answer, so it asks again for the CSV.
 * @param {string} what
 * @param {Asked} asked
 * @param {() => object} [json]
 */
export function answerDownload(what, asked, json = () => asked.json) {
  const { fleet, route, fleetVersion } = asked;
  const task = new Task();
  const changed = el("div");
  const save = () =>
    task.run(`Preparing the ${what}`, async (watch) => {
      /** @type {Call} */
      const call = { path: fleetPath(fleet, route), json: json(), accept: "text/csv" };
      saveAs(`${fleet}-${what}.csv`, await askForFile(call, watch));
      /** @type {Fleet} */
      const { version } = await ask({ path: fleetPath(fleet) }, watch);
      const warning = `The fleet is now at version ${version}, so the ${what} may differ from what is shown.`;
      fill(changed, version !== fleetVersion && callout("warn", warning));
    });
  return { start: button(`Download ${what}`, save), element: stack(task.element, changed) };
}

/**
 * @param {string} name
 * @param {Blob} content
 */
function saveAs(name, content) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
