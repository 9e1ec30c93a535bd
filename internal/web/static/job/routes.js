// The list of routes, with the selected one's stops, and a way to find any order.
import { button, fill, h } from "../dom.js";
import { isCall } from "../plan/day.js";
import { counted, money, percent } from "../wording.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Call, Tour, Visit } from "../plan/day.js" */
/** @import { Selection } from "../plan/selection.js" */

const mostMatches = 20;
const wordJoiner = "\u2060";

/**
 * @param {Catalogue} catalogue
 * @param {Tour} tour
 */
export const tourFigures = ({ clock }, { tasks, route, sorties }) => [
  counted(tasks, "stop"),
  sorties.length > 0 && counted(sorties.length, "sortie"),
  route.distance > 0 && (clock.plain ? `distance ${clock.distance(route.distance)}` : clock.distance(route.distance)),
  `${clock.at(route.stops[0].arrival)}–${wordJoiner}${clock.at(route.stops[route.stops.length - 1].departure)}`,
].filter(Boolean).join(" · ");

/**
 * @param {Catalogue} catalogue
 * @param {Selection} selection
 * @param {(tour: Tour) => void} print
 */
export function routesPanel(catalogue, selection, print) {
  const list = h("ul", { class: "rows" });
  const query = h("input", { type: "search", id: "find", placeholder: "Find an order", "aria-label": "Find an order", oninput: showList });
  const element = h("section", { id: "routes" }, h("div", { class: "heading" }, h("h2", {}, "Routes"), query), list);
  /** @type {Map<Tour | undefined, HTMLElement>} */
  let items = new Map();
  /** @type {Tour | undefined} */
  let opened;

  /**
   * @param {Visit | Call} visit
   * @param {import("../dom.js").Child} remark
   */
  const visitRow = (visit, remark) =>
    h("li", {}, button([
      h("span", { class: "number" }, isCall(visit) && visit.number > 0 && String(visit.number)),
      h("span", { class: "grow" }, visit.title, remark && h("span", { class: "quiet" }, " · ", remark)),
      isCall(visit) && h("span", { class: visit.late ? "figure danger" : "figure quiet" }, catalogue.clock.at(visit.stop.start)),
    ], () => selection.selectVisit(visit), { class: "row", "data-key": visit.key, "aria-current": visit === selection.visit && "true" }));

  /** @param {Tour} tour */
  function tourRows(tour) {
    const open = tour === selection.tour;
    const { cost, fallback_probability: fallback } = tour.route;
    return [
      button([
        h("i", { class: "swatch", "--colour": tour.colour }),
        h("span", { class: "grow stacked" },
          h("strong", {}, tour.title), h("small", {}, tourFigures(catalogue, tour)),
          fallback !== undefined && fallback > 0 && fallback < 1 && h("small", {}, `Chance that nobody takes it: ${percent(fallback)}`)),
        Number.isFinite(cost) && h("span", { class: "figure" }, money(cost)),
      ], () => selection.selectTour(open ? undefined : tour), { class: "row tour", "data-key": tour.key, "aria-expanded": String(open) }),
      open && h("ol", { class: "rows stops" }, tour.calls.map((call) => visitRow(call, call.assistant))),
      open && button("Print this driver's sheet", () => print(tour), { class: "link", "data-key": "print" }),
    ];
  }

  function showList() {
    const sought = query.value.trim().toLowerCase();
    const { tours, visits } = selection.day;
    element.hidden = tours.length === 0;
    opened = selection.tour;
    items = new Map(sought ? [] : tours.map((tour) => [tour, h("li", {}, tourRows(tour))]));
    if (!sought) return fill(list, [...items.values()]);
    const matches = [...visits.values()].filter(({ task }) =>
      task && [task.job.id, task.job.name, ...Object.values(task.job.notes ?? {})].some((text) => text?.toLowerCase().includes(sought)));
    fill(list,
      matches.slice(0, mostMatches).map((visit) => visitRow(visit, isCall(visit) ? visit.tour.title : visit.reasons && "left out")),
      h("li", { class: "quiet" }, matches.length === 0 ? "No order matches." : matches.length > mostMatches && `And ${counted(matches.length - mostMatches, "other")}.`));
  }

  selection.watch((cause) => {
    if (cause === "day" || items.size === 0) return showList();
    // Of hundreds of routes, only two can have changed.
    for (const tour of new Set([opened, selection.tour])) {
      const item = items.get(tour);
      if (tour && item) fill(item, tourRows(tour));
    }
    opened = selection.tour;
  });
  return element;
}
