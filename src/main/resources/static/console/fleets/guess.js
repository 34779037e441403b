/** A first mapping for a table of charging sessions, whose headers are seldom the API's. The user sees and can change it. */

/** @import { Outline } from "../api/types.js" */

const TIME = /^\d{1,4}[-./]\d{1,2}[-./]\d{1,4}[ T]\d{1,2}:\d\d/;

/** @type {[field: string, header: RegExp, cell: RegExp][]} */
const SESSION_COLUMNS = [
  ["arrival", /arriv|start|begin|plug.?in|(?<!dis)connect/i, TIME],
  ["departure", /depart|end|stop|plug.?out|unplug|disconnect/i, TIME],
  ["energyKwh", /kwh/i, /\d/],
  ["id", /(session|transaction).?id/i, /./],
];

/**
 * The header for each field that exactly one column looks like; nothing unless both times are among them.
 * @param {Outline} outline
 * @returns {Record<string, string> | undefined}
 */
export function guessSessions({ headers, sample }) {
  const found = SESSION_COLUMNS.flatMap(([name, header, cell]) => {
    const fitting = headers.filter((text, k) => header.test(text) && sample.some(({ cells }) => cell.test(cells[k])));
    return fitting.length === 1 ? [[name, fitting[0]]] : [];
  });
  const columns = Object.fromEntries(found);
  return columns.arrival && columns.departure ? columns : undefined;
}
