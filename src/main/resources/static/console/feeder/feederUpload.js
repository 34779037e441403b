/** @import { Fleet } from "../api/types.js" */
import { fleetPath } from "../api/call.js";
import { ask } from "../api/client.js";
import { callout, row, stack } from "../ui/blocks.js";
import { field, form, select, submit } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { dropZone, fleetNameOf, stemOf } from "../ui/fileFields.js";
import { linkTo, route } from "../ui/route.js";
import { Task } from "../ui/task.js";

/**
 * Stores a feeder's files, in a new fleet unless the user names one, and then shows that fleet.
 * @param {() => Promise<unknown>} onStored
 */
export function feederUpload(onStored) {
  /** @type {File[]} */
  let files = [];
  const fleet = el("input");
  const loads = select([
    ["devices", "become homes, PV and batteries"],
    ["keep", "stay as a background"],
    ["drop", "are left out"],
  ]);
  const master = el("input", { placeholder: "the one that is plain to see" });
  const taken = el("div");
  const task = new Task();
  const store = () =>
    task.run("Reading the feeder", async (watch) => {
      const name = fleetNameOf(fleet);
      const form = new FormData();
      for (const file of files) form.append("file", file);
      const query = { loads: loads.value, master: master.value || undefined };
      await ask({ method: "PUT", path: fleetPath(name, "network"), query, form }, watch);
      if (route().view === "feeder" && route().fleet !== name) history.pushState(null, "", linkTo("feeder", name));
      await onStored();
    });
  const options = form(
    { class: "stack", hidden: true },
    store,
    field("Into fleet", fleet),
    field("The file’s loads and generators", loads),
    field("Main file", master),
    taken,
    row(submit("Store and draw")),
  );
  const warnIfTaken = async () => {
    /** @type {{ fleets: Fleet[] }} Storing reports a lost connection. */
    const { fleets } = await ask({ path: "fleets" }).catch(() => ({ fleets: [] }));
    const warning =
      "This fleet exists. The file replaces any feeder that it has, and devices of the same ids. Its other devices stay, and need buses of the new feeder.";
    fill(taken, fleets.some((known) => known.fleet === fleet.value) && callout("warn", warning));
  };
  fleet.addEventListener("input", warnIfTaken);
  const take = (/** @type {File[]} */ ...dropped) => {
    files = dropped;
    fleet.value = stemOf(files.find((file) => /master/i.test(file.name)) ?? files[0]);
    options.hidden = false;
    task.clear();
    warnIfTaken();
  };
  const kinds = { names: "OpenDSS files, a zip archive of them or pandapower’s JSON", multiple: true };
  return stack(dropZone("A feeder", take, kinds), options, task.element);
}
