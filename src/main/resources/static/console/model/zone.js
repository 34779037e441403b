/** The time zone that forms start with: the last that the user chose, or else the browser's. */

import { isZone } from "./time.js";

const NAME = "flexsum.zone";

export function preferredZone() {
  return localStorage.getItem(NAME) ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** @param {string} zone */
export function preferZone(zone) {
  if (isZone(zone)) localStorage.setItem(NAME, zone);
}
