// A printed sheet for each driver of the day on show.
import { isActive } from "../api.js";
import { fill, h, part } from "../dom.js";
import { jobName } from "../jobs.js";
import { PrintedMaps } from "../map/printed.js";
import { complain } from "../toast.js";
import { addressLine, amounts } from "../wording.js";
import { tourFigures } from "./routes.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Call, Tour } from "../plan/day.js" */
/** @import { Selection } from "../plan/selection.js" */
/** @import { JobState } from "./follow.js" */

/** @param {Api.Location} [location] */
function coordinates({ lat, lon, x, y } = { id: "" }) {
  return lat !== undefined ? `${lat}, ${lon}` : x !== undefined && `${x}, ${y}`;
}

/**
 * @param {Catalogue} catalogue
 * @param {Call} call
 */
function instructions({ clock }, { task, stop, tour, assistant }) {
  const index = assistant ? -1 : tour.route.stops.indexOf(stop);
  const [delivery, pickup, aboard] = [amounts(task?.delivery), amounts(task?.pickup), amounts(stop.load)];
  return [
    assistant && `By ${assistant}`,
    delivery && `Deliver ${delivery}`,
    pickup && `Pick up ${pickup}`,
    aboard && (stop.type === "start" || stop.type === "reload") && `Leave with ${aboard}`,
    ...tour.sorties.flatMap(({ sortie, assistant: who }) => [
      sortie.launch_stop === index && `Launch ${who} at ${clock.at(sortie.departure)}`,
      sortie.recover_stop === index && `Recover ${who}, due at ${clock.at(sortie.arrival)}`,
    ]),
  ].map((text) => text && h("div", {}, text));
}

/**
 * @param {Catalogue} catalogue
 * @param {Call} call
 */
function callRow(catalogue, call) {
  const { clock } = catalogue;
  const { task, stop } = call;
  const place = catalogue.locations.get(call.location ?? "");
  const details = [task?.job.name && task.job.id, task && place?.name, addressLine(place?.address), coordinates(place), ...Object.entries(task?.job.notes ?? {}).map((note) => note.join(": "))];
  return h("tr", { class: !task && "other" },
    h("td", {}, call.number > 0 && String(call.number)),
    h("td", {}, [...new Set([clock.at(stop.start), clock.at(stop.departure)])].join("–")),
    h("td", {}, h("strong", {}, call.title), h("small", {}, details.filter(Boolean).join(" · "))),
    h("td", {}, clock.windows(call.windows)),
    h("td", {}, instructions(catalogue, call)),
    h("td", {}, task && h("i", { class: "tick" })));
}

/**
 * @param {Catalogue} catalogue
 * @param {Api.Job} job
 * @param {Tour} tour
 * @param {HTMLElement} [map]
 */
const sheet = (catalogue, job, tour, map) =>
  h("article", {},
    h("h1", {}, tour.title),
    h("p", {}, [jobName(job), catalogue.clock.date(tour.route.stops[0].start), tourFigures(catalogue, tour)].filter(Boolean).join(" · ")),
    isActive(job) && h("p", {}, h("strong", {}, "Draft: the search was still running.")),
    map,
    h("table", {},
      h("thead", {}, h("tr", {}, ["", "Time", "Stop", "Window", "To do", "Done"].map((title) => h("th", {}, title)))),
      h("tbody", {}, tour.calls.map((call) => callRow(catalogue, call)))));

/**
 * Has any printing of the page give the sheets, and returns a way to print one driver's or everyone's.
 * @param {Catalogue} catalogue
 * @param {JobState} state
 * @param {Selection} selection
 * @param {Api.MapFacts} mapFacts
 * @param {AbortSignal} signal
 */
export function sheetPrinter(catalogue, state, selection, mapFacts, signal) {
  const maps = mapFacts.streets ? new PrintedMaps(catalogue, mapFacts.credit ?? "") : undefined;
  const sheets = part("#sheets");
  /** @param {Tour[]} tours */
  const lay = (tours) => fill(sheets, tours.map((tour) => sheet(catalogue, state.job, tour, maps?.figure(tour))));
  addEventListener("beforeprint", () => sheets.hasChildNodes() || lay(selection.day.tours), { signal });
  addEventListener("afterprint", () => fill(sheets), { signal });
  signal.addEventListener("abort", () => fill(sheets));
  return async (/** @type {Tour | undefined} */ tour = undefined) => {
    const tours = tour ? [tour] : selection.day.tours;
    if (maps) await maps.prepare(tours, signal).catch(complain);
    if (signal.aborted) return;
    lay(tours);
    window.print();
  };
}
