// Turns a day into lanes of bars: one for each vehicle, each of its assistants, and each remote operator.

/** @import { Call, Day, Tour } from "../plan/day.js" */

/**
 * @typedef {object} Bar
 * @property {"driving" | "waiting" | "service" | "break" | "operator" | "operated"} kind
 * @property {number} from
 * @property {number} to
 * @property {Tour} tour
 * @property {Call} [call]
 */

/**
 * @typedef {object} Lane
 * @property {string} title
 * @property {Tour} [tour] is left out for an operator
 * @property {boolean} [aboard] whether it is an assistant's
 * @property {Bar[]} bars in the order in which to draw them
 * @property {Call[]} calls
 */

/**
 * Returns the bars of a journey, which begins and ends with driving if its ends lie beyond its stops.
 * @param {Tour} tour
 * @param {Call[]} calls
 * @param {number} begins
 * @param {number} ends
 */
function barsOf(tour, calls, begins, ends) {
  /** @type {Bar[]} */
  const spans = [];
  let since = begins;
  // A break may fall anywhere in a leg, so it is drawn over it.
  for (const { stop, finish } of calls.filter((call) => call.stop.type !== "break")) {
    spans.push(
      { kind: "driving", from: since, to: stop.arrival, tour },
      { kind: "waiting", from: stop.arrival, to: stop.start, tour },
      { kind: "waiting", from: finish, to: stop.departure, tour });
    since = stop.departure;
  }
  spans.push({ kind: "driving", from: since, to: ends, tour });
  /** @type {Bar[]} */
  const stops = calls.map((call) => ({ kind: call.stop.type === "break" ? "break" : "service", from: call.stop.start, to: call.finish, tour, call }));
  return [...spans.filter(({ from, to }) => to - from > 0.01), ...stops];
}

/**
 * @param {Tour} tour
 * @returns {Lane[]}
 */
function tourLanes(tour) {
  const { stops } = tour.route;
  const own = { title: tour.title, tour, calls: tour.stops, bars: barsOf(tour, tour.stops, stops[0].arrival, stops[stops.length - 1].departure) };
  /** @type {Map<string, Lane>} */
  const assistants = new Map();
  for (const { sortie, assistant, stops: calls } of tour.sorties.toSorted((a, b) => a.sortie.assistant - b.sortie.assistant)) {
    const lane = assistants.get(assistant) ?? { title: assistant, tour, aboard: true, bars: [], calls: [] };
    assistants.set(assistant, lane);
    const vanArrives = stops[sortie.recover_stop].arrival;
    if (vanArrives > sortie.arrival) lane.bars.push({ kind: "waiting", from: sortie.arrival, to: vanArrives, tour });
    lane.bars.push(...barsOf(tour, calls, sortie.departure, sortie.arrival));
    lane.calls.push(...calls);
  }
  return [own, ...assistants.values()];
}

/** @param {Day} day */
export function lanesOf({ tours, operatorSpans }) {
  const byTour = new Map(tours.map((tour) => [tour, tourLanes(tour)]));
  /** @type {Map<number, Lane>} */
  const operators = new Map();
  for (const { operator, tour, start: from, end: to } of operatorSpans.toSorted((a, b) => a.operator - b.operator)) {
    const lane = operators.get(operator) ?? { title: `Operator ${operator + 1}`, bars: [], calls: [] };
    operators.set(operator, lane);
    lane.bars.push({ kind: "operator", from, to, tour });
    byTour.get(tour)?.[0].bars.unshift({ kind: "operated", from, to, tour });
  }
  const lanes = [...operators.values(), ...[...byTour.values()].flat()];
  let [begins, ends] = [Infinity, -Infinity];
  for (const { bars } of lanes) {
    for (const { from, to } of bars) [begins, ends] = [Math.min(begins, from), Math.max(ends, to)];
  }
  return lanes.length > 0 ? { lanes, begins, ends: ends > begins ? ends : begins + 1 } : { lanes, begins: 0, ends: 1 };
}
