/** Moments are milliseconds since 1970. A wall time is what a zone's clocks show, as in 2026-06-01T12:00. */

/**
 * @typedef {{ start: number, end: number }} Span
 * @typedef {Span & { step: number, steps: number, zone: string }} Grid A horizon, and the zone that it is shown in.
 */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** @type {Map<string, Intl.DateTimeFormat>} */
const offsetFormats = new Map();
const DATE = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short", year: "numeric" });

/**
 * @param {number} moment
 * @param {string} zone
 * @returns {string} As in +02:00.
 */
function offsetAt(moment, zone) {
  const format =
    offsetFormats.get(zone) ?? new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" });
  offsetFormats.set(zone, format);
  return /GMT([+-]\d\d:\d\d)/.exec(format.format(moment))?.[1] ?? "+00:00";
}

/** @param {string} zone */
export function isZone(zone) {
  try {
    return Boolean(offsetAt(0, zone));
  } catch {
    return false;
  }
}

/**
 * @param {number} moment
 * @param {string} zone
 */
export function isoTime(moment, zone) {
  const offset = offsetAt(moment, zone);
  const shifted = moment - Date.parse(`1970-01-01T00:00${offset}`);
  return new Date(shifted).toISOString().slice(0, 19) + offset;
}

/**
 * @param {number} moment
 * @param {string} zone
 */
export function wallTime(moment, zone) {
  return isoTime(moment, zone).slice(0, 16);
}

/**
 * Of a time that the clocks show twice, the first. One that they skip moves on by the length of the gap.
 * @param {string} wall
 * @param {string} zone
 */
export function momentOf(wall, zone) {
  const near = Date.parse(`${wall}Z`);
  const [before, after] = [near - DAY, near + DAY].map((moment) => Date.parse(wall + offsetAt(moment, zone)));
  return wallTime(before, zone) !== wall && wallTime(after, zone) === wall ? after : before;
}

/**
 * @param {number} moment
 * @param {string} zone
 */
export function dateText(moment, zone) {
  return DATE.format(Date.parse(`${wallTime(moment, zone)}Z`));
}

/**
 * With the offset where the clocks show the time twice.
 * @param {number} moment
 * @param {string} zone
 */
export function timeText(moment, zone) {
  const wall = wallTime(moment, zone);
  const twice = [-DAY, DAY].some((away) => {
    const other = Date.parse(wall + offsetAt(moment + away, zone));
    return Math.abs(other - moment) > MINUTE && wallTime(other, zone) === wall;
  });
  return `${dateText(moment, zone)} ${wall.slice(11)}${twice ? offsetAt(moment, zone) : ""}`;
}

/**
 * @param {Span} span
 * @param {string} zone
 */
export function spanText(span, zone) {
  return `${timeText(span.start, zone)} to ${timeText(span.end, zone)}`;
}

/** @param {string} duration As the service writes it: hours, minutes and seconds. */
export function millisOf(duration) {
  const [, hours = 0, minutes = 0, seconds = 0] = /^PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(duration) ?? [];
  return Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000;
}

/** @param {number} millis */
export function isoDuration(millis) {
  return millis % MINUTE === 0 ? `PT${millis / MINUTE}M` : `PT${millis / 1000}S`;
}

/**
 * @param {number} start
 * @param {number} step
 * @param {number} steps
 * @param {string} zone
 * @returns {Grid}
 */
export function gridOf(start, step, steps, zone) {
  return { start, end: start + step * steps, step, steps, zone };
}
