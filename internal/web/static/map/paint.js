// Draws the map. Each kind of line of a tour is one stroke, and what is out of sight is skipped.
import { boldFont } from "../canvas.js";

/** @import { Inks } from "../canvas.js" */
/** @import { Selection } from "../plan/selection.js" */
/** @import { Atlas, Point } from "./atlas.js" */
/** @import { Shapes, TourShape } from "./shapes.js" */
/** @import { Camera } from "./viewport.js" */

const margin = 12;

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {Inks} inks
   */
  constructor(pen, camera, inks) {
    this.pen = pen;
    this.camera = camera;
    this.inks = inks;
    pen.lineCap = pen.lineJoin = "round";
    pen.textAlign = "center";
  }

  /** @param {number} step in pixels */
  grid(step) {
    const { pen, camera: { x, y, width, height } } = this;
    pen.fillStyle = this.inks.grid;
    for (let at = x % step; at < width; at += step) pen.fillRect(Math.round(at), 0, 1, height);
    for (let at = y % step; at < height; at += step) pen.fillRect(0, Math.round(at), width, 1);
  }

  /**
   * @param {Atlas} atlas
   * @param {Shapes} shapes
   * @param {Pick<Selection, "tour" | "visit">} selection
   */
  day(atlas, shapes, selection) {
    const { pen, inks } = this;
    const inSight = shapes.dots.filter(({ point }) => this.#sees(point, point)).length;
    const radius = Math.max(1.5, Math.min(5, Math.sqrt((this.camera.width * this.camera.height) / (inSight + 1)) / 14));
    const chosen = shapes.tours.find((shape) => shape.tour === selection.tour);
    const others = shapes.tours.filter((shape) => shape !== chosen);
    const onRoads = atlas.enabledRoads.length + atlas.ordinaryRoads.length > 0;

    this.#lines(atlas.ordinaryRoads, inks.road, 1.5);
    this.#lines(atlas.enabledRoads, inks.enabled, 11);
    pen.globalAlpha = chosen ? 0.25 : 1;
    for (const shape of others) this.#lines(shape.operated, inks.operator, 9);
    others.forEach((shape, i) => {
      // Tours that share a road run side by side.
      const aside = onRoads ? 1.6 * (((i + 2) % 5) - 2) : 0;
      pen.save();
      pen.translate(aside, aside);
      this.#tourLines(shape, radius < 2.6 ? 1 : 2, others.length > 30 ? 0.15 : others.length > 4 ? 0.4 : 1);
      pen.restore();
    });
    for (const shape of others) this.#tourDots(shape, radius);
    pen.globalAlpha = 1;
    this.#circles(shapes.undecided.map((dot) => dot.point), radius, inks.quiet, inks.paper);
    if (chosen) {
      this.#lines(chosen.operated, inks.operator, 9);
      this.#tourLines(chosen, 3, 0.7);
      this.#arrows(chosen);
      this.#tourDots(chosen, Math.max(radius, 3.5));
      this.#numbers(chosen, selection);
    }
    this.#crosses(shapes.leftOut.map((dot) => dot.point), Math.max(radius, 2.5));
    this.#badges(atlas.parking, "P", inks.quiet, atlas.parking.length > 30 ? 5 : 7);
    this.#badges(atlas.homes, "H", inks.quiet, 8);
    this.#badges(atlas.depots, "D", inks.text, 9);
    const point = atlas.points.get(selection.visit?.location);
    if (point) this.#circles([point], 14, "transparent", inks.text, 1.25);
  }

  /**
   * @param {TourShape} shape
   * @param {number} width
   * @param {number} stemStrength
   */
  #tourLines({ tour, legs, stems, committed, sorties }, width, stemStrength) {
    const { pen } = this;
    const [dash, strength] = [tour.backup ? [9, 6] : [], pen.globalAlpha];
    pen.globalAlpha *= stemStrength;
    this.#lines(stems, tour.colour, width, dash);
    pen.globalAlpha = strength;
    this.#lines(legs, tour.colour, width, dash);
    this.#lines(committed, tour.colour, width + 3);
    this.#lines(sorties, tour.colour, Math.min(width, 1.75), [1, 4]);
  }

  /**
   * @param {TourShape} shape
   * @param {number} radius
   */
  #tourDots({ tour, dots }, radius) {
    /** @param {boolean} byAssistant */
    const points = (byAssistant) => dots.filter(({ visit }) => visit.task && Boolean(visit.assistant) === byAssistant).map((dot) => dot.point);
    this.#circles(points(false), radius, tour.colour, radius < 2.6 ? "" : this.inks.paper);
    this.#circles(points(true), radius * 0.6, this.inks.paper, tour.colour, radius * 0.4);
  }

  /**
   * Numbers the selected stop, and all others that have room.
   * @param {TourShape} shape
   * @param {Pick<Selection, "tour" | "visit">} selection
   */
  #numbers({ tour, dots }, selection) {
    const { pen, inks } = this;
    pen.font = boldFont.replace("12px", "10px");
    /** @type {Point[]} */
    const taken = [];
    for (const { visit, point } of [...dots.filter((dot) => dot.visit === selection.visit), ...dots]) {
      const [x, y] = this.#onScreen(point);
      if (!visit.task || !this.#sees(point, point) || taken.some((other) => Math.hypot(other[0] - x, other[1] - y) < 17)) continue;
      taken.push([x, y]);
      this.#circles([point], visit.number > 99 ? 10.5 : 8, visit.assistant ? inks.paper : tour.colour, visit.assistant ? tour.colour : inks.paper, 1.5);
      pen.fillStyle = visit.assistant ? inks.text : "#fff";
      pen.fillText(String(visit.number), x, y + 0.5);
    }
  }

  /** @param {TourShape} shape */
  #arrows({ tour, legs, stems, committed }) {
    const { pen } = this;
    pen.fillStyle = tour.colour;
    for (const line of [...legs, ...stems, ...committed].filter((points) => points.length > 1)) {
      const middle = line.length >> 1;
      const [[x0, y0], [x1, y1]] = [this.#onScreen(line[middle - 1]), this.#onScreen(line[middle])];
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (length < (line.length > 2 ? 1 : 44)) continue;
      const [x, y, dx, dy] = [(x0 + x1) / 2, (y0 + y1) / 2, (5.5 * (x1 - x0)) / length, (5.5 * (y1 - y0)) / length];
      pen.beginPath();
      pen.moveTo(x + dx, y + dy);
      pen.lineTo(x - dx - dy, y - dy + dx);
      pen.lineTo(x - dx + dy, y - dy - dx);
      pen.fill();
    }
  }

  /**
   * @param {Point[][]} lines
   * @param {string} colour
   * @param {number} width
   * @param {number[]} [dash]
   */
  #lines(lines, colour, width, dash = []) {
    if (lines.length === 0) return;
    const { pen, camera: { scale, x, y } } = this;
    pen.beginPath();
    for (const line of lines) {
      let joined = false;
      for (let i = 1; i < line.length; i++) {
        const seen = this.#sees(line[i - 1], line[i]);
        if (seen && !joined) pen.moveTo(line[i - 1][0] * scale + x, line[i - 1][1] * scale + y);
        if (seen) pen.lineTo(line[i][0] * scale + x, line[i][1] * scale + y);
        joined = seen;
      }
    }
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.setLineDash(dash);
    pen.stroke();
    pen.setLineDash([]);
  }

  /**
   * @param {Point[]} points
   * @param {number} radius
   * @param {string} colour
   * @param {string} rim empty for none
   */
  #circles(points, radius, colour, rim, rimWidth = 1) {
    const { pen } = this;
    pen.beginPath();
    for (const [x, y] of this.#visible(points)) {
      pen.moveTo(x + radius, y);
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    // The rims go under the fill, so that close dots merge and don't cut one another.
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colour, rim || colour, 2 * rimWidth];
    if (rim) pen.stroke();
    pen.fill();
  }

  /**
   * @param {Point[]} points
   * @param {number} size
   */
  #crosses(points, size) {
    const arm = size / this.camera.scale;
    const strokes = points.flatMap(([x, y]) => /** @type {Point[][]} */ ([[[x - arm, y - arm], [x + arm, y + arm]], [[x - arm, y + arm], [x + arm, y - arm]]]));
    if (size > 3) this.#lines(strokes, this.inks.paper, 5);
    this.#lines(strokes, this.inks.danger, size > 3 ? 2.25 : 1);
  }

  /**
   * @param {Point[]} points
   * @param {string} letter
   * @param {string} colour
   * @param {number} size
   */
  #badges(points, letter, colour, size) {
    const { pen } = this;
    pen.font = boldFont.replace("12px", `${size + 2}px`);
    [pen.strokeStyle, pen.lineWidth] = [this.inks.paper, 1.5];
    for (const [x, y] of this.#visible(points)) {
      pen.beginPath();
      pen.roundRect(x - size, y - size, 2 * size, 2 * size, size / 2);
      pen.fillStyle = colour;
      pen.fill();
      pen.stroke();
      pen.fillStyle = this.inks.paper;
      pen.fillText(letter, x, y + 0.5);
    }
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  #onScreen(point) {
    const { scale, x, y } = this.camera;
    return [point[0] * scale + x, point[1] * scale + y];
  }

  /** @param {Point[]} points */
  #visible(points) {
    return points.filter((point) => this.#sees(point, point)).map((point) => this.#onScreen(point));
  }

  /**
   * Reports whether the box between two points touches the screen.
   * @param {Point} a
   * @param {Point} b
   */
  #sees(a, b) {
    const { scale, x, y, width, height } = this.camera;
    return Math.max(a[0], b[0]) * scale + x > -margin && Math.min(a[0], b[0]) * scale + x < width + margin &&
      Math.max(a[1], b[1]) * scale + y > -margin && Math.min(a[1], b[1]) * scale + y < height + margin;
  }
}
