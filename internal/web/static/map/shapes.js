// Turns a day into lines and dots in the world's square, once for all the frames that show it.
import { mercator } from "./atlas.js";

/** @import { Atlas, Point } from "./atlas.js" */
/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Call, Day, Tour, Visit } from "../plan/day.js" */

/**
 * @template {Visit} V
 * @typedef {{visit: V, point: Point}} Dot
 */

/**
 * @typedef {object} TourShape
 * @property {Tour} tour
 * @property {Point[][]} legs between tasks
 * @property {Point[][]} stems straight from and to the depot, which would crowd the map at full strength
 * @property {Point[][]} committed begun before it is known who turns up
 * @property {Point[][]} operated driven by a remote operator
 * @property {Point[][]} sorties
 * @property {Dot<Call>[]} dots
 */

/**
 * @template {Visit} V
 * @param {Atlas} atlas
 * @param {V[]} visits
 * @returns {Dot<V>[]}
 */
const dotsOf = (atlas, visits) =>
  visits.flatMap((visit) => {
    const point = atlas.points.get(visit.location);
    return point ? [{ visit, point }] : [];
  });

/**
 * @param {Catalogue} catalogue
 * @param {Atlas} atlas
 * @param {Tour} tour
 */
export function tourShape({ problem, revealTime }, atlas, tour) {
  const { stops } = tour.route;
  /** @type {TourShape} */
  const shape = {
    tour, legs: [], stems: [], committed: [], operated: [], dots: dotsOf(atlas, tour.calls),
    sorties: tour.sorties.map(({ sortie }) => {
      const line = atlas.pointsOf([stops[sortie.launch_stop], ...sortie.stops, stops[sortie.recover_stop]].map((stop) => stop.location));
      // Drawn there and back, a dotted line would look solid.
      return line.length === 3 && line[0] === line[2] ? line.slice(0, 2) : line;
    }),
  };
  const placed = stops.filter((stop) => stop.location);
  placed.slice(1).forEach((to, i) => {
    const from = placed[i];
    const nodes = [from.location, ...(to.path?.map((step) => step.to) ?? [to.location])];
    const line = to.geometry?.map(([lon, lat]) => mercator(lon, lat)) ?? atlas.pointsOf(nodes);
    const isStem = (from.type === "start" || to.type === "end") && line.length === 2 && !to.path;
    (from.departure < (revealTime ?? -Infinity) ? shape.committed : isStem ? shape.stems : shape.legs).push(line);
    if (!tour.vehicle?.autonomous) return;
    to.path?.forEach(({ edge }, step) => {
      if (!problem.road_network?.edges[edge].av_enabled) shape.operated.push(atlas.pointsOf(nodes.slice(step, step + 2)));
    });
  });
  return shape;
}

/**
 * @param {Catalogue} catalogue
 * @param {Atlas} atlas
 * @param {Day} day
 */
export function shapesOf(catalogue, atlas, day) {
  const tours = day.tours.map((tour) => tourShape(catalogue, atlas, tour));
  const [leftOut, undecided] = [dotsOf(atlas, day.leftOut), dotsOf(atlas, day.undecided)];
  /** @type {Dot<Visit>[]} */
  const dots = [...leftOut, ...undecided, ...tours.flatMap((shape) => shape.dots)];
  return { tours, leftOut, undecided, dots };
}

/** @typedef {ReturnType<typeof shapesOf>} Shapes */
