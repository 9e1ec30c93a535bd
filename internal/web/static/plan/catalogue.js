// A problem, arranged for looking things up.
import { Clock, secondsOf } from "./clock.js";

/**
 * The work at one place: an order's, or that at one end of a shipment.
 * @typedef {object} Task
 * @property {string} key
 * @property {"order" | "pickup" | "delivery"} type
 * @property {Api.Order | Api.Shipment} job
 * @property {Api.Visit & Pick<Api.Order, "release" | "assistant_service">} work
 * @property {Api.Load} [delivery]
 * @property {Api.Load} [pickup]
 */

/** @type {(type: string, id: string | undefined) => string} */
export const taskKey = (type, id) => `${type}:${id}`;

/**
 * @param {Api.Problem} problem
 * @returns {Omit<Task, "key">[]}
 */
const tasksOf = ({ orders = [], shipments = [] }) => [
  ...orders.map((job) => /** @type {const} */ ({ type: "order", job, work: job, delivery: job.delivery, pickup: job.pickup })),
  ...shipments.flatMap((job) => /** @type {const} */ ([
    { type: "pickup", job, work: job.pickup, pickup: job.load },
    { type: "delivery", job, work: job.delivery, delivery: job.load },
  ])),
];

/** @param {NonNullable<Api.Vehicle["breaks"]>[number]} [rest] */
export const breakWindows = (rest) => rest?.windows ?? (rest?.window ? [rest.window] : []);

export class Catalogue {
  /** @param {Api.Problem} problem */
  constructor(problem) {
    const { crowd, occasional_drivers: occasional } = problem;
    this.problem = problem;
    this.drivers = occasional?.drivers ?? [];
    const vehicles = [...(problem.vehicles ?? []), ...(crowd ? [crowd.vehicle] : []), ...this.drivers.map((driver) => driver.vehicle)];
    /** @type {Task[]} */
    const tasks = tasksOf(problem).map((task) => ({ ...task, key: taskKey(task.type, task.job.id) }));

    this.locations = new Map(problem.locations.map((location) => [location.id, location]));
    this.vehicles = new Map(vehicles.map((vehicle) => [vehicle.id, vehicle]));
    this.tasks = new Map(tasks.map((task) => [task.key, task]));
    this.geographic = problem.locations.some((location) => location.lat !== undefined);
    this.revealTime = occasional && secondsOf(occasional.reveal_time);

    const windows = [
      ...vehicles.flatMap((vehicle) => [vehicle.shift ?? {}, ...(vehicle.breaks ?? []).flatMap(breakWindows)]),
      ...tasks.flatMap(({ work }) => [...(work.windows ?? []), { start: work.release }]),
      { start: occasional?.reveal_time },
    ];
    this.clock = new Clock(windows.flatMap(({ start, end }) => [start, end]).filter((time) => time !== undefined), this.geographic);
  }

  /** @param {string} [id] */
  placeName(id = "") {
    return this.locations.get(id)?.name || id;
  }
}
