// The map of one tour, for its driver's sheet.
import { freshPen, readInks } from "../canvas.js";
import { h, part } from "../dom.js";
import { Atlas, boxOf } from "./atlas.js";
import { Painter } from "./paint.js";
import { tourShape } from "./shapes.js";
import { Streets } from "./streets.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Tour } from "../plan/day.js" */
/** @import { TourShape } from "./shapes.js" */

const width = 900;
const height = 520;
const padding = 30;
const closestFit = 2 ** 17;

/** @param {TourShape} shape */
function cameraOn({ legs, stems, committed, dots }) {
  const { left, top, right, bottom } = boxOf([...[...legs, ...stems, ...committed].flat(), ...dots.map((dot) => dot.point)]);
  const scale = Math.min((width - 2 * padding) / (right - left), (height - 2 * padding) / (bottom - top), closestFit);
  return { scale, x: (width - (left + right) * scale) / 2, y: (height - (top + bottom) * scale) / 2, width, height };
}

export class PrintedMaps {
  /** @type {WeakMap<Tour, Streets>} */
  #streets = new WeakMap();

  /**
   * @param {Catalogue} catalogue
   * @param {string} credit
   */
  constructor(catalogue, credit) {
    this.catalogue = catalogue;
    this.atlas = new Atlas(catalogue);
    this.credit = credit;
  }

  /**
   * Fetches the streets beforehand, because printing can't wait.
   * @param {Tour[]} tours
   * @param {AbortSignal} signal
   */
  async prepare(tours, signal) {
    for (const tour of tours.filter((one) => !this.#streets.has(one))) {
      this.#streets.set(tour, await Streets.fetch(cameraOn(tourShape(this.catalogue, this.atlas, tour)), signal));
    }
  }

  /** @param {Tour} tour has no map unless it was prepared */
  figure(tour) {
    const streets = this.#streets.get(tour);
    if (!streets) return undefined;
    const canvas = h("canvas");
    const inks = readInks(part("#sheets"));
    const pen = freshPen(canvas, width, height, 2);
    const painter = new Painter(pen, streets.camera, inks);
    canvas.removeAttribute("style");
    pen.fillStyle = inks.ground;
    pen.fillRect(0, 0, width, height);
    streets.paint(pen, streets.camera, inks);
    const tours = [tourShape(this.catalogue, this.atlas, tour)];
    painter.day(this.atlas, { tours, leftOut: [], undecided: [], dots: tours[0].dots }, { tour, visit: undefined });
    return h("figure", {}, canvas, h("figcaption", {}, this.credit));
  }
}
