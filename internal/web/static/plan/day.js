// One day of a plan, as every view shows it: the routes and what is left out, given who turned up.
import { words } from "../wording.js";
import { breakWindows, taskKey } from "./catalogue.js";
import { secondsOf } from "./clock.js";

/** @import { Catalogue, Task } from "./catalogue.js" */

/**
 * A stop of a vehicle or an assistant, or a task that is left out.
 * @typedef {object} Visit
 * @property {string} key stays the same as the plan improves
 * @property {string} title
 * @property {string} [location]
 * @property {Api.Window[]} windows
 * @property {Task} [task]
 * @property {Api.Unassigned["reasons"]} [reasons] why it is left out
 */

/**
 * @typedef {object} Timing
 * @property {Api.Stop} stop
 * @property {Tour} tour
 * @property {number} finish when the work ends, which may be before the departure
 * @property {number} late by how many seconds
 * @property {number} number among the tour's tasks, from 1; 0 for other stops
 * @property {string} [assistant] who makes it, if not the vehicle
 * @typedef {Visit & Timing} Call
 */

/**
 * @typedef {object} Tour
 * @property {string} key
 * @property {string} title
 * @property {string} colour
 * @property {boolean} backup whether a van drives it for a crowd driver who didn't come
 * @property {Api.Route} route
 * @property {Api.Vehicle} [vehicle]
 * @property {Call[]} stops the vehicle's own, as in the route
 * @property {{sortie: Api.Sortie, assistant: string, stops: Call[]}[]} sorties
 * @property {Call[]} calls all of them, each sortie's after its launch
 * @property {number} tasks
 */

const palette = ["#2f6df0", "#ea7317", "#12a06b", "#9b51e0", "#e0458b", "#0aa2c0", "#a67c00", "#5856b8", "#6aa312", "#b4552d", "#c53fc9", "#52788f"];
const stopTitles = { start: "Start", end: "End", reload: "Reload", park: "Park" };

/** @param {Task} task */
const visitOf = (task) => ({
  key: task.key, task, location: task.work.location, windows: task.work.windows ?? [],
  title: (task.type === "order" ? "" : `${words(task.type)}: `) + (task.job.name || task.job.id),
});

/** @type {(byType: Record<string, number> | undefined, type: string | undefined) => number | undefined} */
const forType = (byType, type) => (byType && type && Object.hasOwn(byType, type) ? byType[type] : undefined);

/**
 * @param {Catalogue} catalogue
 * @param {Tour} tour
 * @param {Api.Stop[]} stops
 * @param {string} [assistant]
 * @returns {Call[]}
 */
function callsOf(catalogue, tour, stops, assistant) {
  const { vehicle } = tour;
  let previous = "";
  return stops.map((stop, index) => {
    const moved = stop.location !== previous;
    previous = stop.location ?? previous;
    const timing = { stop, tour, assistant, late: 0, number: 0 };
    const task = catalogue.tasks.get(taskKey(stop.type, stop.id));
    if (task) {
      const { work } = task;
      const setup = moved ? (forType(work.setup_by_type, vehicle?.type) ?? work.setup ?? 0) : 0;
      const service = (assistant ? work.assistant_service : forType(work.service_by_type, vehicle?.type)) ?? work.service ?? 0;
      const closes = work.windows?.length ? Math.max(...work.windows.map(({ end }) => (end === undefined ? Infinity : secondsOf(end)))) : Infinity;
      const late = stop.start - closes > 0.01 ? stop.start - closes : 0;
      return { ...visitOf(task), ...timing, late, finish: Math.min(stop.departure, stop.start + setup + service) };
    }
    const other = { ...timing, key: `stop:${tour.key}:${index}`, location: stop.location };
    if (stop.type === "break") {
      const windows = breakWindows(vehicle?.breaks?.find((rest) => rest.id === stop.id));
      return { ...other, title: `Break: ${stop.id}`, windows, finish: stop.departure };
    }
    const title = `${stopTitles[/** @type {keyof stopTitles} */ (stop.type)] ?? words(stop.type)}: ${catalogue.placeName(stop.location)}`;
    return { ...other, title, windows: [], finish: stop.start + (stop.type === "reload" ? (vehicle?.reload_service ?? 0) : 0) };
  });
}

/**
 * @param {Catalogue} catalogue
 * @param {Api.Route} route
 * @param {Api.Turnout} turnout
 * @param {Map<string, string>} colours
 */
function tourOf(catalogue, route, turnout, colours) {
  const vehicle = catalogue.vehicles.get(route.vehicle);
  const key = `${route.vehicle}:${route.unit}`;
  const colour = colours.get(key) ?? palette[colours.size % palette.length];
  colours.set(key, colour);
  const title = route.crowd_rank || (vehicle?.count ?? 1) > 1 ? `${route.vehicle} ${route.crowd_rank || route.unit + 1}` : route.vehicle;
  const backup = (route.crowd_rank ?? 0) > (turnout.available_count ?? Infinity);
  /** @type {Tour} */
  const tour = { key, title: backup ? `Backup for ${title}` : title, colour, backup, route, vehicle, stops: [], sorties: [], calls: [], tasks: 0 };

  const profile = vehicle?.assistants?.profile;
  const kind = profile && profile !== vehicle?.profile ? profile : "assistant";
  tour.stops = callsOf(catalogue, tour, route.stops);
  tour.sorties = (route.sorties ?? []).map((sortie) => {
    const assistant = `${kind} ${sortie.assistant + 1}`;
    return { sortie, assistant, stops: callsOf(catalogue, tour, sortie.stops, assistant) };
  });
  const launched = tour.stops.map((call) => [call]);
  for (const { sortie, stops } of tour.sorties) launched[sortie.launch_stop].push(...stops);
  tour.calls = launched.flat();
  for (const call of tour.calls) if (call.task) call.number = ++tour.tasks;
  return tour;
}

/**
 * @param {Api.Solution | undefined} solution
 * @param {Api.Turnout} turnout
 */
export function scenarioOf(solution, { available }) {
  return available && solution?.scenarios?.find((scenario) => {
    const came = scenario.available ?? [];
    return came.length === available.length && came.every((id) => available.includes(id));
  });
}

export class Day {
  /**
   * @param {Catalogue} catalogue
   * @param {Api.Solution | undefined} solution
   * @param {Api.Turnout} turnout
   * @param {Map<string, string>} colours by tour, kept from one day to the next
   */
  constructor(catalogue, solution, turnout, colours) {
    const plan = scenarioOf(solution, turnout) ?? solution;
    this.tours = (plan?.routes ?? []).filter((route) => route.stops.length > 0).map((route) => tourOf(catalogue, route, turnout, colours));
    /** @type {Visit[]} */
    this.leftOut = (plan?.unassigned ?? []).flatMap(({ id, reasons = [] }) =>
      ["order", "pickup", "delivery"].flatMap((type) => {
        const task = catalogue.tasks.get(taskKey(type, id));
        return task ? [{ ...visitOf(task), reasons }] : [];
      }));
    this.leftOutJobs = plan?.unassigned?.length ?? 0;
    this.operatorSpans = (solution?.operator_spans ?? []).flatMap((span) => {
      const tour = this.tours.find(({ route }) => route === solution?.routes?.[span.route]);
      return tour ? [{ ...span, tour }] : [];
    });

    /** @type {Map<string, Visit | Call>} */
    this.visits = new Map([...this.tours.flatMap((tour) => tour.calls), ...this.leftOut].map((visit) => [visit.key, visit]));
    /** Tasks that nothing is decided about yet: before the first plan, or before it is known who turns up. */
    this.undecided = [...catalogue.tasks.values()].filter((task) => !this.visits.has(task.key)).map(visitOf);
    for (const visit of this.undecided) this.visits.set(visit.key, visit);
  }
}

/** @type {(visit: Visit | Call | undefined) => visit is Call} */
export const isCall = (visit) => visit !== undefined && "stop" in visit;
