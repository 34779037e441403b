/** @import { Fleet } from "../api/types.js" */
import { count } from "../model/format.js";
import { card, empty, split } from "../ui/blocks.js";
import { CurlButton } from "../ui/curlButton.js";
import { el } from "../ui/dom.js";
import { linkTo } from "../ui/route.js";
import { DeviceList } from "./deviceList.js";

/**
 * The fleets, and the devices of one.
 * @param {Fleet[]} fleets
 * @param {string} chosen
 */
export function fleetsView(fleets, chosen) {
  const curl = new CurlButton();
  curl.set({ path: "fleets" });
  const importLink = el("a", { href: linkTo("import", chosen) }, "Import devices from a file");
  if (!chosen) {
    const advice = empty("There is no fleet yet. ", importLink, ", or start the service with --flexsum.demo=true.");
    return card("Fleets", [curl.element], advice);
  }
  const links = fleets.map(({ fleet, devices, version }) =>
    el(
      "a",
      { href: linkTo("fleets", fleet), "aria-current": fleet === chosen && "true" },
      el("strong", {}, fleet),
      el("span", { class: "hint" }, `${count(devices, "device")} · version ${version}`),
    ),
  );
  const list = card("Fleets", [curl.element], el("div", { class: "choices" }, ...links), importLink);
  return split(list, new DeviceList(chosen).element);
}
