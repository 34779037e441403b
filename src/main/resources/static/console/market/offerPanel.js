/** @import { OfferAnswer, ScheduleAnswer } from "../api/types.js" */
/** @import { Curve } from "../charts/timeChart.js" */
/** @import { Grid } from "../model/time.js" */
/** @import { Plan } from "../plan/goalFields.js" */
import { Failure } from "../api/failure.js";
import { Plane } from "../charts/plane.js";
import { timeChart } from "../charts/timeChart.js";
import { money, promisedKw } from "../model/format.js";
import { HOUR, isoTime, spanText, wallTime } from "../model/time.js";
import { provenance } from "../plan/provenance.js";
import { POWER } from "../plan/scheduleCharts.js";
import { fold, halves, hint, row, table } from "../ui/blocks.js";
import { button, field, form, numberInput, numberOf, select, submit } from "../ui/controls.js";
import { el, fill } from "../ui/dom.js";
import { answerDownload } from "../ui/downloads.js";
import { warningsNotice } from "../ui/notices.js";
import { Panel } from "../ui/panel.js";

const QUARTER_HOURS = Array.from({ length: 96 }, (_, k) => wallTime((k * HOUR) / 4, "UTC").slice(11));

/**
 * What each shift in a window costs, as a curve whose points show their profiles.
 * @param {string} fleet
 * @param {() => { plan: Plan, json: object }} read May refuse the form.
 */
export function offerPanel(fleet, read) {
  const direction = select([
    ["up", "up: draw less"],
    ["down", "down: draw more"],
  ]);
  const from = select([["", "where it has most room"], ...QUARTER_HOURS]);
  const hours = numberInput(2);
  const points = el("input", { type: "number", min: 1, max: 100, value: 5 });
  const [notice, rebound] = [0, 1].map(() => numberInput(undefined, "any"));
  const price = () =>
    panel.run("Pricing the shifts", async (query) => {
      const { plan, json: scope } = read();
      const { grid } = plan;
      const length = stepsOf(hours, grid);
      const first = from.value
        ? stepAt(from, length, grid)
        : mostRoom(await query("optimize", scope), length, direction.value);
      const window = { start: grid.start + first * grid.step, end: grid.start + (first + length) * grid.step };
      const early = Math.floor((notice.valueAsNumber * HOUR) / grid.step) * grid.step;
      const json = {
        ...scope,
        direction: direction.value,
        from: isoTime(window.start, grid.zone),
        to: isoTime(window.end, grid.zone),
        points: numberOf(points),
        fixedUntil: notice.value ? isoTime(Math.max(grid.start, window.start - early), grid.zone) : undefined,
        maxReboundKw: rebound.value ? rebound.valueAsNumber : undefined,
      };
      /** @type {OfferAnswer} */
      const answer = await query("offer", json);
      const download = answerDownload("offer", { fleet, route: "offer", json, fleetVersion: answer.fleetVersion });
      const remarks = [`The window is ${spanText(window, grid.zone)}.`, ...plan.remarks];
      return [
        warningsNotice(answer),
        ...(answer.points.length
          ? [...curve(answer, plan, (window.end - window.start) / HOUR), row(download.start)]
          : []),
        download.element,
        provenance(answer, { ...plan, remarks }),
      ];
    });
  const fields = form(
    { class: "stack" },
    price,
    row(field("Direction", direction), field("From", from), field("For (hours)", hours), submit("Price the shift")),
    fold(
      "Notice, rebound and points",
      row(field("Notice (hours)", notice), field("Most rebound (kW)", rebound), field("Points", points)),
    ),
  );
  const panel = new Panel("Offer", fleet, fields);
  const markStale = () => panel.markStale("Price the shift");
  fields.addEventListener("change", markStale);
  panel.reset(hint("What it costs to move the fleet from its cheapest plan all through a window."));
  return { element: panel.element, markStale };
}

/**
 * @param {HTMLInputElement} hours
 * @param {Grid} grid
 */
function stepsOf(hours, grid) {
  const steps = Math.round(numberOf(hours) * HOUR) / grid.step;
  if (Number.isInteger(steps) && steps > 0 && steps <= grid.steps) return steps;
  throw Failure.ofInput("For: enter a length that is a whole number of steps, and fits in the horizon.", hours);
}

/**
 * The first step that starts at a time of day.
 * @param {HTMLSelectElement} clock
 * @param {number} length The steps that must follow.
 * @param {Grid} grid
 */
function stepAt(clock, length, { start, step, steps, zone }) {
  const clocks = Array.from({ length: steps - length + 1 }, (_, t) => wallTime(start + t * step, zone).slice(11));
  if (clocks.includes(clock.value)) return clocks.indexOf(clock.value);
  throw Failure.ofInput("From: choose a time at which a step starts, with the whole window in the horizon.", clock);
}

/**
 * Where a plan draws most all through a window, or least for a shift down. In the dearest hours it has often nothing left to give.
 * @param {ScheduleAnswer} plan
 * @param {number} length
 * @param {string} direction
 */
function mostRoom({ kw }, length, direction) {
  const signed = kw.map((power) => (direction === "up" ? power : -power));
  const held = signed.slice(length - 1).map((_, t) => Math.min(...signed.slice(t, t + length)));
  return held.indexOf(Math.max(...held));
}

/**
 * @param {OfferAnswer} answer
 * @param {Plan} plan
 * @param {number} hours Of the window.
 */
function curve({ points, baselineKw, status }, { grid, currency }, hours) {
  let chosen = points[points.length - 1];
  const nearest = (/** @type {number[]} */ [kw]) =>
    points.reduce((a, b) => (Math.abs(b.kw - kw) < Math.abs(a.kw - kw) ? b : a));
  const profile = el("div");
  const choose = (/** @type {typeof chosen} */ point) => {
    chosen = point;
    /** @type {Curve[]} */
    const curves = [
      { label: "cheapest plan", style: "dashed", tone: "natural", values: baselineKw },
      { label: `shifted by ${promisedKw(point.kw)} kW`, style: "line", tone: "exact", values: point.profileKw },
    ];
    fill(profile, timeChart({ title: POWER, grid, height: 240, curves }));
    plane.repaint();
  };
  const plane = new Plane({
    title: `Extra cost${currency ? ` (${currency})` : ""}`,
    across: "Shift (kW)",
    height: 260,
    describe: (at) => [`${promisedKw(nearest(at).kw)} kW for ${money(nearest(at).cost, currency)}`],
    pick: (at) => choose(nearest(at)),
  });
  const corners = [[0, 0], ...points.map(({ kw, cost }) => [kw, cost])];
  plane.show(corners, () => [
    plane.path([corners], "line tone-exact"),
    ...points.map(({ kw, cost }) => plane.circle([kw, cost], "reached", 3.5)),
    plane.circle([chosen.kw, chosen.cost], "target", 7),
  ]);
  choose(chosen);
  const rows = points.map((point) => [
    button(`${promisedKw(point.kw)} kW`, () => choose(point), { class: "link" }),
    point.softNeeds ? "missed, at their price" : "met",
    money(point.cost, currency),
    money(point.cost / (point.kw * hours), currency),
  ]);
  return [
    halves(plane.element, profile),
    table("Points", ["Shift", "Owners’ needs", "Extra cost", "For each kWh shifted"], rows, 2),
    status !== "optimal" && hint("Each point can be delivered, but not every cost is proved to be the least."),
  ];
}
