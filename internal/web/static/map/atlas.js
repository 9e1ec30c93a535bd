// Places a problem's locations and roads in the world's square of 256 units: Web Mercator at zoom 0.

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @typedef {[number, number]} Point */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const world = 256;
const equator = 40_075_017;

/** @type {(lon: number, lat: number) => Point} */
export function mercator(lon, lat) {
  const radians = (Math.max(-85, Math.min(85, lat)) * Math.PI) / 180;
  return [world * (lon / 360 + 0.5), world * (0.5 - Math.asinh(Math.tan(radians)) / (2 * Math.PI))];
}

/** @type {(point: Point) => [lon: number, lat: number]} undoes mercator */
export const degrees = ([x, y]) =>
  [360 * (x / world - 0.5), (Math.atan(Math.sinh(2 * Math.PI * (0.5 - y / world))) * 180) / Math.PI];

/** @param {Iterable<Point>} points */
export function boxOf(points) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
  }
  return box;
}

export class Atlas {
  /** @param {Catalogue} catalogue */
  constructor({ problem, geographic, vehicles, drivers }) {
    /** @type {Map<string | undefined, Point>} */
    this.points = new Map();
    for (const { id, lat, lon, x, y } of problem.locations) {
      if (lat !== undefined && lon !== undefined) this.points.set(id, mercator(lon, lat));
      else if (x !== undefined && y !== undefined) this.points.set(id, [x, -y]);
    }
    const { left, top, right, bottom } = boxOf(this.points.values());
    if (geographic) {
      /** How many of the problem's units of distance make one of the world's. */
      this.unit = equator / world / Math.cosh(Math.PI * (1 - (top + bottom) / world));
    } else {
      // A plane is shrunk to a town at the world's middle, so that one kind of map serves both.
      const unit = (this.unit = 20 * (Math.max(right - left, bottom - top) || 1));
      for (const [id, [x, y]] of this.points) this.points.set(id, [world / 2 + (x - left) / unit, world / 2 + (y - top) / unit]);
    }
    this.box = boxOf(this.points.values());

    const edges = problem.road_network?.edges ?? [];
    /** @param {boolean} enabled */
    const roads = (enabled) => edges.filter((edge) => Boolean(edge.av_enabled) === enabled).map(({ from, to }) => this.pointsOf([from, to]));
    this.ordinaryRoads = roads(false);
    this.enabledRoads = roads(true);
    this.parking = this.pointsOf(problem.parking ?? []);
    const homes = new Set(drivers.map(({ vehicle }) => vehicle.end));
    const starts = new Set([...vehicles.values()].map((vehicle) => vehicle.start));
    const ends = [...vehicles.values()].map((vehicle) => vehicle.end).filter((id) => !homes.has(id));
    this.depots = this.pointsOf([...new Set([...starts, ...ends])]);
    this.homes = this.pointsOf([...homes].filter((id) => !starts.has(id)));
  }

  /**
   * Keeps a few places far off a map out of the box, where they would shrink the day to a speck.
   * @param {number[]} bounds the map's west, south, east and north
   */
  boxWithin([west, south, east, north]) {
    const room = Math.max(east - west, north - south);
    const near = [...this.points.values()].filter((point) => {
      const [lon, lat] = degrees(point);
      return lon > west - room && lon < east + room && lat > south - room && lat < north + room;
    });
    return near.length > 0.75 * this.points.size ? boxOf(near) : this.box;
  }

  /** @param {(string | undefined)[]} locations of which those without coordinates are skipped */
  pointsOf(locations) {
    return locations.map((id) => this.points.get(id)).filter((point) => point !== undefined);
  }
}
