/** What a sample of a fleet's devices suggests for the forms: when to ask, and what there is to select. */

/** @import { Watch } from "../api/client.js" */
/** @import { Device, DevicePage, Horizon, SeriesList, Stepped } from "../api/types.js" */
/** @import { Span } from "./time.js" */
import { fleetPath } from "../api/call.js";
import { catalogue } from "../api/catalogue.js";
import { ask, send } from "../api/client.js";
import { Failure } from "../api/failure.js";
import { covers, gridOfSeries } from "./series.js";
import { DAY, HOUR, MINUTE, dateText, momentOf, spanText, wallTime } from "./time.js";
import { preferredZone } from "./zone.js";

/**
 * @typedef {Span & { instant: number, reason: string, deviceId?: string }} Suggestion
 * @typedef {Span & { id: string }} Session
 */

/**
 * @typedef {object} Survey
 * @property {string} fleet
 * @property {string} zone
 * @property {string[]} types
 * @property {string[]} tags
 * @property {string[]} homes
 * @property {boolean} hasTariffs Whether some site has one.
 * @property {boolean} hasFeeder
 * @property {Suggestion} suggestion
 * @property {(span: Span) => boolean} hasDevices Whether the fleet's series and cars are there in a span.
 */

const SAMPLE = 100;
const SESSION_SAMPLE = 10_000;
const TARIFF = ["pricePerKwh", "exportPricePerKwh", "demandChargePerKw"];
const QUARTER = 15 * MINUTE;

/**
 * @param {string} fleet
 * @param {Watch} watch
 * @returns {Promise<Survey>}
 */
export async function survey(fleet, watch) {
  const [devices, named, feeder] = await Promise.all([
    sample(fleet, watch),
    namedSeries(fleet, watch),
    hasFeeder(fleet, watch),
  ]);
  const zone = preferredZone();
  const now = Math.floor(Date.now() / QUARTER) * QUARTER;
  const seriesSpan = spanOfSeries(devices, named, zone);
  const sessions = sessionsOf(devices);
  const suggestion = seriesSpan
    ? fromSeries(seriesSpan, now, zone)
    : (fromSessions(sessions, now, zone) ?? fromNow(now));
  const allKnown = sessions.length > 0 && sessions.length < SESSION_SAMPLE;
  const tags = devices.flatMap((device) => Object.entries(device.tags ?? {}).map((tag) => tag.join("=")));
  return {
    fleet,
    zone,
    types: [...new Set(devices.map((device) => device.type))],
    tags: [...new Set(tags)].sort().slice(0, SAMPLE),
    homes: homesAmong(devices),
    hasTariffs: devices.some((device) => TARIFF.some((field) => device[field])),
    hasFeeder: feeder,
    suggestion: { deviceId: devices[0]?.id, ...suggestion },
    hasDevices: (span) =>
      (!seriesSpan || covers(seriesSpan, span)) &&
      (!allKnown || sessions.some(({ start, end }) => start < span.end && end > span.start)),
  };
}

/**
 * The ids of the outermost sites, with home-2 before home-10.
 * @param {Device[]} devices
 */
export function homesAmong(devices) {
  const homes = devices.filter((device) => device.type === "site" && !device.site);
  return homes.map((home) => home.id).sort(new Intl.Collator("en", { numeric: true }).compare);
}

/**
 * Leaves the topology unread.
 * @param {string} fleet
 * @param {Watch} [watch]
 */
export async function hasFeeder(fleet, watch) {
  try {
    await (await send({ path: fleetPath(fleet, "network") }, watch)).body?.cancel();
    return true;
  } catch (error) {
    if (error instanceof Failure) return error.problem.code !== "network-not-found";
    throw error;
  }
}

/**
 * Some of each type, since the list is ordered by id and its first page is often of one type.
 * @param {string} fleet
 * @param {Watch} watch
 */
async function sample(fleet, watch) {
  const known = await catalogue();
  const pages = (known.size ? [...known.keys()] : [undefined]).map(async (type) => {
    const timed = !type || known.get(type)?.some((field) => field.name === "arrival");
    const query = { type, limit: String(timed ? SESSION_SAMPLE : SAMPLE) };
    /** @type {DevicePage} */
    const page = await ask({ path: fleetPath(fleet, "devices"), query }, watch);
    return page.devices;
  });
  return (await Promise.all(pages)).flat();
}

/**
 * @param {string} fleet
 * @param {Watch} watch
 * @returns {Promise<Map<unknown, unknown>>} The outline of each named series, by its name.
 */
async function namedSeries(fleet, watch) {
  /** @type {SeriesList} */
  const list = await ask({ path: fleetPath(fleet, "series") }, watch);
  return new Map(list.series.map((outline) => [outline.name, outline]));
}

/**
 * A device is left out of a query that its series do not cover, so the span that most series have comes first.
 * @param {Device[]} devices
 * @param {Map<unknown, unknown>} named
 * @param {string} zone
 * @returns {Span | undefined}
 */
function spanOfSeries(devices, named, zone) {
  const spans = devices
    .flatMap((device) => Object.values(/** @type {object} */ ({ ...device, tags: null })))
    .map((value) => (value instanceof Object && "name" in value ? named.get(value.name) : value))
    .filter(isTimed)
    .map((series) => gridOfSeries(series, zone));
  return largestGroup(spans, ({ start, end }) => `${start} ${end}`)[0];
}

/**
 * @param {Device[]} devices
 * @returns {Session[]}
 */
function sessionsOf(devices) {
  return devices
    .filter((device) => "arrival" in device)
    .map(({ id, arrival, departure }) => ({ id, start: Date.parse(`${arrival}`), end: Date.parse(`${departure}`) }))
    .sort((a, b) => a.start - b.start);
}

/**
 * @param {Span} span
 * @param {number} now
 * @param {string} zone
 * @returns {Suggestion}
 */
function fromSeries(span, now, zone) {
  const start = span.start <= now && now + HOUR <= span.end ? now : span.start;
  const reason = `The fleet’s series run from ${spanText(span, zone)}.`;
  return { start, end: Math.min(span.end, start + DAY), instant: start, reason };
}

/**
 * Today if cars are due, or else the busiest day; from noon, since cars stay overnight.
 * @param {Session[]} sessions
 * @param {number} now
 * @param {string} zone
 * @returns {Suggestion | undefined}
 */
function fromSessions(sessions, now, zone) {
  if (!sessions.length || sessions.some(({ start, end }) => end > now && start < now + DAY)) return undefined;
  const dayOf = (/** @type {Session} */ session) => wallTime(session.start - DAY / 2, zone).slice(0, 10);
  const busiest = largestGroup(sessions, dayOf);
  const start = momentOf(`${dayOf(busiest[0])}T12:00`, zone);
  const middle = busiest[Math.floor(busiest.length / 2)];
  const [first, last] = [sessions[0], sessions[sessions.length - 1]].map((session) => dateText(session.start, zone));
  const reason = `Cars arrive from ${first} to ${last}; the busiest day is ${dateText(start, zone)}.`;
  return {
    start,
    end: start + DAY,
    instant: Math.ceil(middle.start / QUARTER) * QUARTER,
    reason,
    deviceId: (busiest.find((session) => session.end <= start + DAY) ?? middle).id,
  };
}

/**
 * @param {number} now
 * @returns {Suggestion}
 */
function fromNow(now) {
  return {
    start: now,
    end: now + DAY,
    instant: now,
    reason: "Each device’s stored state is taken to hold at this time.",
  };
}

/**
 * @param {unknown} value
 * @returns {value is Stepped | Horizon}
 */
function isTimed(value) {
  return value instanceof Object && "step" in value;
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
function largestGroup(items, keyOf) {
  return [...Map.groupBy(items, keyOf).values()].reduce(
    (most, group) => (group.length > most.length ? group : most),
    [],
  );
}
