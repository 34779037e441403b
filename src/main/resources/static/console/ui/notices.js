/** Problems and warnings, each with what to do next. */

/** @import { AnswerHeader, Fault, Problem } from "../api/types.js" */
import { count } from "../model/format.js";
import { callout, hint, table } from "./blocks.js";
import { el } from "./dom.js";

const MOST_FAULTS = 100;

/**
 * The service names parameters; these name the controls that set them. Each is tried on the code and all details.
 * @type {[RegExp, string][]}
 */
const ADVICE = [
  [/^connection-lost|^gateway/, "Check that the service is running, and try again."],
  [/^limits-unreachable/, "Raise the limits named here by at least that much, or lower the base load."],
  [/^limits-undecided/, "Allow more time, or loosen the limits a little."],
  [/^time-limit/, "Raise the time limit, or select fewer devices."],
  [/^no-devices/, "Choose a time that the devices’ series cover, or select other devices."],
  [/^device-not-on/, "Give these devices buses of the feeder, or store the feeder in a new fleet."],
  [/^device-not-(in|found)/, "Choose a device that is selected, and whose series cover this time."],
  [/^series-(gap|too-long)/, "Choose another column, or read only a part of the file with From and Until."],
  [/\b(column|set)\.\w/, "Choose a column or enter a value for each field named here."],
];

/** @type {Record<number, string>} */
const ADVICE_BY_STATUS = {
  401: "Enter an API key or token under Access.",
  403: "Enter a key or token with this right under Access, or ask the service’s operator.",
  404: "It may have been deleted. Reload the page.",
  413: "Ask for less: fewer devices, steps or stages, or a smaller file.",
  429: "The service is busy. Try again in a moment.",
  500: "Give the service’s operator the request id.",
  503: "Try again in a moment.",
};

/** @type {Record<string, string>} The warnings that change what a plan is worth, and so are said in words. */
const PLAIN_WARNINGS = {
  "nothing-to-schedule": "No device can draw or give power at this time.",
  "limit-ignores-device":
    "Some devices are left out, since their series do not cover this time. Voltages and limits are shown without them.",
  "limit-holds-on-average": "A limit holds for each step’s mean, but is passed within some steps.",
  "limit-relaxed": "Some needs or limits cannot be met.",
  "state-assumed": "Cars that are plugged in already are taken to have received nothing yet.",
  "device-excluded": "Some devices are left out, since they are disconnected or their series do not cover this time.",
  "nothing-to-offer": "The fleet cannot shift that way in this window.",
};

/**
 * @param {Problem} problem
 * @returns {string} Its detail and those of all its faults.
 */
export function wordsOf({ detail, errors = [] }) {
  return [detail, ...errors.map((fault) => fault.detail)].join("\n");
}

/** @param {Problem} problem */
export function problemNotice(problem) {
  const { code, detail, errors = [], requestId, status = 0 } = problem;
  if (code === "form") return callout("warn", ...detail.split("\n").map((line) => el("strong", {}, line)));
  const said = `${code}\n${wordsOf(problem)}`;
  const fitting = ADVICE.filter(([pattern]) => pattern.test(said)).map(([, text]) => text);
  const advice = fitting.join(" ") || ADVICE_BY_STATUS[status];
  return callout(
    "bad",
    advice && el("strong", {}, advice),
    el("p", {}, detail),
    errors.length > 1 && faultTable("Errors", errors),
    requestId && hint(`${code} · request ${requestId}`),
  );
}

/**
 * @param {string} title
 * @param {Fault[]} faults
 */
export function faultTable(title, faults) {
  const rows = faults
    .slice(0, MOST_FAULTS)
    .map(({ line, column, pointer, detail }) => [line ? `line ${line}` : "", column ?? pointer, detail]);
  const more = faults.length > MOST_FAULTS && hint(`The first ${MOST_FAULTS} are shown.`);
  return el("div", { class: "faults" }, table(title, ["Where", "Field", "What is wrong"], rows), more);
}

/**
 * @param {AnswerHeader} answer
 * @param {string} [irrelevant] A code to leave out.
 */
export function warningsNotice(answer, irrelevant) {
  const warnings = answer.warnings.filter(({ code }) => code !== irrelevant);
  const warningCount = answer.warningCount - answer.warnings.length + warnings.length;
  if (!warnings.length) return undefined;
  const codes = [...new Set(warnings.map((warning) => warning.code))];
  const rows = warnings.map(({ device, code, detail }) => [device ?? "the fleet", code, detail]);
  const plain = codes.flatMap((code) => PLAIN_WARNINGS[code] ?? []).join(" ");
  const named = `${count(warningCount, "warning")}: ${codes.join(", ")}`;
  return el(
    "details",
    { class: "callout warn" },
    el("summary", {}, `${plain} `, el("span", { class: Boolean(plain) && "hint" }, named)),
    el("div", { class: "faults" }, table("Warnings", ["Device", "Code", "Detail"], rows)),
    warningCount > rows.length && hint(`The first ${rows.length} are shown.`),
  );
}
