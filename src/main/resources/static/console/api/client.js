/** Sends calls. Whatever goes wrong becomes a Failure, except an abort. */

/** @import { Call } from "./call.js" */
/** @import { Problem, Progress } from "./types.js" */
import { headersOf, urlOf } from "./call.js";
import { Failure } from "./failure.js";
import { secret } from "./secret.js";

/** @typedef {{ signal?: AbortSignal, onProgress?: (progress: Progress) => void }} Watch */

const CONNECTION_LOST = { code: "connection-lost", detail: "The service did not answer, or broke off." };

/** @type {() => Promise<boolean>} */
let askForSecret = async () => false;

/** @param {typeof askForSecret} ask Runs after a 401, and tells whether to try again. */
export function onUnauthenticated(ask) {
  askForSecret = ask;
}

/**
 * @param {Call} call
 * @param {Watch} [watch]
 * @returns {Promise<Response>}
 */
export async function send(call, watch = {}) {
  const response = await connected(
    fetch(urlOf(call), {
      method: call.method ?? (call.json || call.file ? "POST" : "GET"),
      headers: { ...headersOf(call), ...(secret() && { Authorization: `Bearer ${secret()}` }) },
      body: call.json ? JSON.stringify(call.json) : (call.file ?? call.form),
      signal: watch.signal,
    }),
  );
  if (response.status === 401 && (await askForSecret())) return send(call, watch);
  if (!response.ok) throw new Failure(await problemOf(response));
  return response;
}

/**
 * @template T
 * @param {Call} call
 * @param {Watch} [watch]
 * @returns {Promise<T>}
 */
export async function ask(call, watch) {
  const response = await send({ ...call, accept: "application/json" }, watch);
  return connected(response.json());
}

/**
 * Asks a query and follows its progress. An abort closes the connection, which stops the solver.
 * @template T
 * @param {Call} call
 * @param {Watch} watch
 * @returns {Promise<T>}
 */
export async function follow(call, watch) {
  const response = await send({ ...call, accept: "application/x-ndjson" }, watch);
  for await (const text of linesOf(response)) {
    /** @type {{ progress?: Progress, answer?: T, problem?: Problem }} */
    const line = JSON.parse(text);
    watch.signal?.throwIfAborted();
    if (line.answer) return line.answer;
    if (line.problem) throw new Failure(line.problem);
    if (line.progress) watch.onProgress?.(line.progress);
  }
  throw new Failure(CONNECTION_LOST);
}

/**
 * @param {Call} call
 * @param {Watch} watch
 */
export async function askForFile(call, watch) {
  return connected((await send(call, watch)).blob());
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  while (reader) {
    const { value } = await connected(reader.read());
    if (value === undefined) return;
    const lines = value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}

/**
 * The browser reports every fault of the network as a TypeError.
 * @template T
 * @param {Promise<T>} transfer
 */
function connected(transfer) {
  return transfer.catch((error) => Promise.reject(error instanceof TypeError ? new Failure(CONNECTION_LOST) : error));
}

/**
 * A gateway's own errors may not be problems.
 * @param {Response} response
 * @returns {Promise<Problem>}
 */
async function problemOf(response) {
  const body = await response.json().catch(() => null);
  return typeof body?.detail === "string"
    ? body
    : { code: "gateway", status: response.status, detail: `The request ended with status ${response.status}.` };
}
