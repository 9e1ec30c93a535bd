// The day on show and the stop or tour that is selected in it, which all views share.
import { isCall } from "./day.js";

/** @import { Call, Day, Tour, Visit } from "./day.js" */
/** @typedef {(cause: "day" | "selection") => void} Listener */

export class Selection {
  /** @type {Listener[]} */
  #listeners = [];
  /** @type {Visit | Call | undefined} */
  visit;
  /** @type {Tour | undefined} */
  tour;

  /** @param {Day} day */
  constructor(day) {
    this.day = day;
  }

  /** @param {Listener} listener is also called at once */
  watch(listener) {
    this.#listeners.push(listener);
    listener("day");
  }

  /**
   * Shows another day. A selected order stays selected, whichever tour has it now.
   * @param {Day} day
   */
  show(day) {
    this.day = day;
    this.#set(this.visit && day.visits.get(this.visit.key), day.tours.find((tour) => tour.key === this.tour?.key), "day");
  }

  /** @param {Visit | Call | undefined} visit */
  selectVisit(visit) {
    this.#set(visit, undefined, "selection");
  }

  /** @param {Tour | undefined} tour */
  selectTour(tour) {
    this.#set(undefined, tour, "selection");
  }

  /** @param {number} steps along the tour */
  stepStop(steps) {
    const calls = (this.tour ?? this.day.tours.at(0))?.calls;
    if (!calls) return;
    this.selectVisit(isCall(this.visit) ? (calls[calls.indexOf(this.visit) + steps] ?? this.visit) : calls[0]);
  }

  /**
   * Goes to another tour's stop at about the same time.
   * @param {number} steps down the list of tours
   */
  stepTour(steps) {
    const { tours } = this.day;
    const tour = this.tour ? tours[tours.indexOf(this.tour) + steps] : tours[0];
    if (tour && isCall(this.visit)) this.selectVisit(nearestCall(tour.stops, this.visit.stop.start));
    else if (tour) this.selectTour(tour);
  }

  /**
   * @param {Visit | Call | undefined} visit
   * @param {Tour | undefined} tour
   * @param {Parameters<Listener>[0]} cause
   */
  #set(visit, tour, cause) {
    this.visit = visit;
    this.tour = isCall(visit) ? visit.tour : visit ? undefined : tour;
    for (const listener of this.#listeners) listener(cause);
  }
}

/**
 * @param {Call[]} calls
 * @param {number} time
 */
export function nearestCall(calls, time) {
  /** @param {Call} call */
  const gap = ({ stop, finish }) => Math.max(stop.start - time, time - finish);
  return calls.reduce((best, call) => (gap(call) < gap(best) ? call : best));
}
