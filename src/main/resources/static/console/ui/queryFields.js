/** The fields that the forms of an instant and a horizon share. */

/** @import { DevicePage, Select } from "../api/types.js" */
/** @import { Survey } from "../model/survey.js" */
import { fleetPath } from "../api/call.js";
import { ask } from "../api/client.js";
import { Failure } from "../api/failure.js";
import { isZone, momentOf, wallTime } from "../model/time.js";
import { preferZone } from "../model/zone.js";
import { hint, row, stack } from "./blocks.js";
import { announce, field, offers, select, settled, zoneOffers } from "./controls.js";
import { el, fill } from "./dom.js";

/** The lengths of a step, in minutes, with their labels. */
export const STEP_CHOICES = [1, 5, 15, 30, 60].map((minutes) => [`${minutes}`, `${minutes} min`]);

/**
 * A wall time and its zone.
 * @param {string} label
 * @param {number} moment
 * @param {Survey} survey
 */
export function timeFields(label, moment, survey) {
  const wall = el("input", { type: "datetime-local", max: "9999-12-31T00:00", value: wallTime(moment, survey.zone) });
  const zone = el("input", { value: survey.zone });
  zone.addEventListener("change", () => preferZone(zone.value));
  return {
    element: stack(field(label, wall, hint(survey.suggestion.reason)), field("Time zone", zone, zoneOffers(zone))),
    read() {
      if (!isZone(zone.value)) throw Failure.ofInput("Enter a time zone such as Europe/Oslo or UTC.", zone);
      if (!wall.value || !wall.validity.valid) throw Failure.ofInput(`${label}: enter a date and a time.`, wall);
      return { moment: momentOf(wall.value, zone.value), zone: zone.value };
    },
    /** @param {number} other */
    moveTo(other) {
      wall.value = wallTime(other, zone.value);
      announce(wall);
    },
  };
}

/**
 * One tag, written as name=value.
 * @param {string} label
 * @param {string} placeholder
 * @param {Survey} survey
 */
export function tagField(label, placeholder, survey) {
  const input = el("input", { placeholder });
  return {
    element: field(label, input, offers(input, survey.tags)),
    isSet: () => input.value !== "",
    /** @returns {Select | undefined} */
    read() {
      if (!input.value) return undefined;
      const [, name, value] = /^([^=]+)=(.*)$/.exec(input.value) ?? [];
      if (!name) throw Failure.ofInput(`${label}: write the tag as name=value, such as feeder=north.`, input);
      return { tags: { [name]: value } };
    },
  };
}

/**
 * Which devices take part.
 * @param {Survey} survey
 */
export function selectionFields(survey) {
  const type = select([["", "all"], ...survey.types]);
  const tag = tagField("Tag", "name=value", survey);
  return {
    element: row(field("Type", type), tag.element),
    /** @returns {Select | undefined} */
    read: () => (type.value ? { types: [type.value], ...tag.read() } : tag.read()),
  };
}

export function timeLimitField() {
  const seconds = el("input", { type: "number", min: 1, value: 30 });
  const read = () => {
    if (seconds.valueAsNumber > 0) return `PT${seconds.valueAsNumber}S`;
    throw Failure.ofInput("Time limit: enter a number of seconds above 0.", seconds);
  };
  return { element: field("Time limit (s)", seconds), read };
}

/**
 * Offers the ids that contain what is typed, since a fleet has too many for a list.
 * @param {string} label
 * @param {HTMLInputElement} input
 * @param {string} fleet
 */
export function deviceField(label, input, fleet) {
  const list = offers(input, []);
  const search = settled(async () => {
    const call = { path: fleetPath(fleet, "devices"), query: { search: input.value, limit: "20" } };
    /** @type {DevicePage} The field works without offers, so a failure needs no notice. */
    const page = await ask(call).catch(() => ({ devices: [] }));
    fill(list, ...page.devices.map((device) => new Option(device.id)));
  });
  input.addEventListener("input", search);
  input.addEventListener("focus", search);
  return field(label, input, list);
}
