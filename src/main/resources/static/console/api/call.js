/** A request as data, so that the one that is sent and the one that is shown as a curl command cannot differ. */

/**
 * @typedef {object} Call
 * @property {string} path Under api/v1.
 * @property {Record<string, string | string[] | undefined>} [query] A list repeats its parameter.
 * @property {object} [json]
 * @property {File} [file]
 * @property {FormData} [form]
 * @property {string} [method] Without one, it is POST where there is a body and otherwise GET.
 * @property {string} [accept]
 */

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/**
 * @param {string} fleet
 * @param {...string} segments
 */
export function fleetPath(fleet, ...segments) {
  return ["fleets", fleet, ...segments].map(encodeURIComponent).join("/");
}

/**
 * Relative to the page, and so under any gateway's prefix.
 * @param {Call} call
 */
export function urlOf(call) {
  const url = new URL(`api/v1/${call.path}`, document.baseURI);
  for (const [name, values = []] of Object.entries(call.query ?? {})) {
    for (const value of [values].flat()) url.searchParams.append(name, value);
  }
  return url.href;
}

/** @param {Call} call */
export function headersOf(call) {
  /** @type {Record<string, string>} */
  const headers = {};
  if (call.json) headers["Content-Type"] = "application/json";
  if (call.file) headers["Content-Type"] = /\.xlsx$/i.test(call.file.name) ? XLSX : "text/csv";
  if (call.accept) headers["Accept"] = call.accept;
  return headers;
}

/**
 * For a POSIX shell. The secret is named, never written out.
 * @param {Call} call
 * @param {boolean} authorized
 */
export function curlOf(call, authorized) {
  const words = [`curl ${quoted(urlOf(call))}`];
  if (authorized) words.push('-H "Authorization: Bearer $FLEXSUM_SECRET"');
  for (const [name, value] of Object.entries(headersOf(call))) words.push(`-H ${quoted(`${name}: ${value}`)}`);
  if (call.json) words.push(`-d ${quoted(JSON.stringify(call.json))}`);
  if (call.file) words.push(`--data-binary ${quoted(`@./${call.file.name}`)}`);
  return words.join(" \\\n  ");
}

/** @param {string} text */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
