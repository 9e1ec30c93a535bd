// The streets, water and names under the routes, from the server's own map.
import { getStreets } from "../api.js";
import { boldFont, font } from "../canvas.js";
import { degrees, mercator } from "./atlas.js";

/** @import { Inks } from "../canvas.js" */
/** @import { Camera } from "./viewport.js" */

/** @type {Record<string, {ink: keyof Inks, width?: number}>} Those without a width are filled. */
const styles = {
  water: { ink: "water" },
  land: { ink: "ground" },
  shore: { ink: "water", width: 1.5 },
  stream: { ink: "water", width: 1.5 },
  river: { ink: "water", width: 4 },
  path: { ink: "street", width: 0.6 },
  lane: { ink: "street", width: 1.2 },
  street: { ink: "street", width: 2.2 },
  main_road: { ink: "highway", width: 3.5 },
  motorway: { ink: "highway", width: 5 },
};

/** A name stands beside its street, where no route covers it. */
const nameAside = 8;
/** The server draws no view with a longer side. */
const mostPixels = 4096;

/** One answer of the server, in the pixels of the camera for which it was fetched. */
export class Streets {
  /**
   * @param {Camera} camera
   * @param {Api.MapFeature[]} features
   */
  constructor(camera, features) {
    this.camera = camera;
    /** @type {{kind: string, path: Path2D}[]} */
    this.layers = [];
    this.labels = features.flatMap(({ properties: { name, label }, geometry }) =>
      name && label ? [{ name, at: this.#place(label), slant: label[2], isPlace: geometry.type === "Point" }] : []);
    for (const { properties: { kind }, geometry } of features) {
      if (geometry.type === "Point") continue;
      // Rings that wind in opposite ways would cancel in one path.
      if (geometry.type === "Polygon" || this.layers.at(-1)?.kind !== kind) this.layers.push({ kind, path: new Path2D() });
      const { path } = this.layers[this.layers.length - 1];
      const line = geometry.type === "Polygon" ? geometry.coordinates[0] : geometry.coordinates;
      line.forEach((point, i) => (i === 0 ? path.moveTo(...this.#place(point)) : path.lineTo(...this.#place(point))));
    }
  }

  /**
   * @param {Camera} camera
   * @param {AbortSignal} signal
   */
  static async fetch(camera, signal) {
    const { scale, x, y, width, height } = camera;
    const [west, north] = degrees([-x / scale, -y / scale]);
    const [east, south] = degrees([(width - x) / scale, (height - y) / scale]);
    const pixels = Math.min(mostPixels, Math.max(16, Math.round(Math.max(width, height))));
    return new Streets(camera, (await getStreets([west, south, east, north], pixels, signal)).features);
  }

  /**
   * @param {number[]} position
   * @returns {[number, number]}
   */
  #place([lon, lat]) {
    const { scale, x, y } = this.camera;
    const point = mercator(lon, lat);
    return [point[0] * scale + x, point[1] * scale + y];
  }

  /**
   * Returns how these pixels lie in another camera's.
   * @param {Camera} camera
   */
  #seenBy({ scale, x, y }) {
    const growth = scale / this.camera.scale;
    return { growth, left: x - this.camera.x * growth, top: y - this.camera.y * growth };
  }

  /**
   * Reports whether they fill a camera's view, in about the right detail.
   * @param {Camera} camera
   */
  suit(camera) {
    const { growth, left, top } = this.#seenBy(camera);
    return growth > 0.85 && growth < 1.4 && left <= 0 && top <= 0 &&
      left + this.camera.width * growth >= camera.width && top + this.camera.height * growth >= camera.height;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {Inks} inks
   */
  paint(pen, camera, inks) {
    const { growth, left, top } = this.#seenBy(camera);
    pen.save();
    pen.transform(growth, 0, 0, growth, left, top);
    for (const { kind, path } of this.layers) {
      const { ink, width } = styles[kind] ?? styles.path;
      pen.fillStyle = pen.strokeStyle = inks[ink];
      pen.lineWidth = (width ?? 0) / growth;
      if (width) pen.stroke(path);
      else pen.fill(path);
    }
    pen.restore();
    if (growth < 0.6) return; // The names would run into one another.
    for (const { name, at, slant, isPlace } of this.labels) {
      pen.save();
      pen.translate(at[0] * growth + left, at[1] * growth + top);
      pen.rotate((slant * Math.PI) / 180);
      pen.font = (isPlace ? boldFont : font).replace("12px", "11px");
      pen.strokeStyle = inks.ground;
      pen.fillStyle = inks.quiet;
      pen.lineWidth = 3;
      pen.strokeText(name, 0, -nameAside);
      pen.fillText(name, 0, -nameAside);
      pen.restore();
    }
  }
}

/**
 * Returns a way to get the latest streets for a moving camera. When they don't suit it, better ones are fetched, one
 * request at a time and with room to move.
 * @param {() => void} arrived
 * @param {AbortSignal} signal
 */
export function streetsOnDemand(arrived, signal) {
  const pauseMilliseconds = 100;
  const retryMilliseconds = 3000;
  /** @type {Streets | undefined} */
  let streets;
  /** @type {Camera} */
  let wanted;
  let busy = false;

  async function refresh() {
    const { scale, x, y, width, height } = wanted;
    const room = Math.max(1, Math.min(width, height) / 3);
    try {
      streets = await Streets.fetch({ scale, x: x + room, y: y + room, width: width + 2 * room, height: height + 2 * room }, signal);
    } catch {
      // The routes are of use without streets, and the next move tries again.
      return void setTimeout(() => (busy = false), retryMilliseconds);
    }
    busy = false;
    arrived();
  }

  return (/** @type {Camera} */ camera) => {
    wanted = camera;
    if (!busy && !streets?.suit(camera)) {
      busy = true;
      setTimeout(refresh, streets ? pauseMilliseconds : 0);
    }
    return streets;
  };
}
