/** @import { Device, DevicePage } from "../api/types.js" */
import { fleetPath } from "../api/call.js";
import { catalogue } from "../api/catalogue.js";
import { ask } from "../api/client.js";
import { number } from "../model/format.js";
import { card, empty, key, row, table } from "../ui/blocks.js";
import { button, field, select, settled } from "../ui/controls.js";
import { CurlButton } from "../ui/curlButton.js";
import { openDialog } from "../ui/dialog.js";
import { el, fill } from "../ui/dom.js";
import { Task } from "../ui/task.js";

const PAGE = 25;
const FIELDS_SHOWN = 4;
const PHASES_SHOWN = 4;

/** A fleet's devices, a page at a time. The service searches, so a fleet's size does not matter here. */
export class DeviceList {
  #fleet;
  /** @type {(string | undefined)[]} The cursor of each page up to the one shown, and of the one after. */
  #cursors = [undefined];
  #page = 0;
  #search = el("input", { type: "search", placeholder: "part of an id" });
  #type = select([["", "all"]]);
  #previous = button("Previous", () => this.#load(this.#page - 1), { disabled: true });
  #next = button("Next", () => this.#load(this.#page + 1), { disabled: true });
  #position = el("span", { class: "hint", role: "status" });
  #rows = el("div");
  #task = new Task();
  #curl = new CurlButton();
  element = card(
    "Devices",
    [this.#curl.element],
    row(
      field("Search", this.#search),
      field("Type", this.#type),
      el("div", { class: "actions" }, this.#position, this.#previous, this.#next),
    ),
    this.#rows,
    this.#task.element,
  );

  /** @param {string} fleet */
  constructor(fleet) {
    this.#fleet = fleet;
    this.#search.addEventListener(
      "input",
      settled(() => this.#load(0)),
    );
    this.#type.addEventListener("change", () => this.#load(0));
    catalogue().then((types) => types.forEach((_, type) => this.#type.add(new Option(type))));
    this.#load(0);
  }

  /** @param {number} page */
  #load(page) {
    const filter = { search: this.#search.value || undefined, type: this.#type.value || undefined };
    const query = { limit: `${PAGE}`, ...filter, cursor: this.#cursors[page] };
    const call = { path: fleetPath(this.#fleet, "devices"), query };
    this.#curl.set(call);
    this.#task.run("Loading devices", async (watch) => {
      /** @type {DevicePage} */
      const { devices, next } = await ask(call, watch);
      this.#page = page;
      this.#cursors[page + 1] = next;
      this.#previous.disabled = page === 0;
      this.#next.disabled = !next;
      fill(this.#position, `Page ${page + 1}`);
      const rows = devices.map((device) => this.#row(device));
      const none = empty("No device matches. Clear the search, or choose another type.");
      fill(this.#rows, rows.length ? table("Devices", ["Id", "Type", "Fields", "Tags"], rows) : none);
    });
  }

  /** @param {Device} device */
  #row(device) {
    const { id, type, tags = {}, ...fields } = device;
    const pairs = Object.entries(fields)
      .slice(0, FIELDS_SHOWN)
      .map(([name, value]) => el("span", {}, el("span", { class: "hint" }, name), ` ${brief(value)}`));
    const chips = Object.entries(tags).map((tag) => el("span", { class: "chip" }, tag.join("=")));
    return [
      button(id, () => this.#open(device), { class: "link id" }),
      key("stacked", type, type),
      el("div", { class: "pairs" }, ...pairs),
      el("div", { class: "chips" }, ...chips),
    ];
  }

  /** @param {Device} device */
  #open(device) {
    const curl = new CurlButton();
    curl.set({ path: fleetPath(this.#fleet, "devices", device.id) });
    const lines = Object.entries(device).map(([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)}`);
    const text = el("textarea", { readonly: true, rows: 18, "aria-label": "The device" }, `{\n${lines.join(",\n")}\n}`);
    openDialog(device.id, text, row(curl.element));
  }
}

/** @param {unknown} value */
function brief(value) {
  if (typeof value === "number") return number(value);
  if (Array.isArray(value) && value.length <= PHASES_SHOWN && value.every((item) => typeof item === "number"))
    return `[${value.map((item) => number(item)).join(", ")}]`;
  return typeof value === "string" || typeof value === "boolean" ? `${value}` : "…";
}
