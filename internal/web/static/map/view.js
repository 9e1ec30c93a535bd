// The map: one canvas over the viewport, however many stops there are.
import { drawOnDemand, freshPen, readInks } from "../canvas.js";
import { button, fill, h } from "../dom.js";
import { legendItems } from "../legend.js";
import { roundStep } from "../plan/clock.js";
import { isCall } from "../plan/day.js";
import { Atlas, boxOf } from "./atlas.js";
import { Painter } from "./paint.js";
import { shapesOf } from "./shapes.js";
import { streetsOnDemand } from "./streets.js";
import { leafletViewport, loadLeaflet, stillViewport } from "./viewport.js";

/** @import { Catalogue } from "../plan/catalogue.js" */
/** @import { Selection } from "../plan/selection.js" */
/** @import { Box, Point } from "./atlas.js" */
/** @import { Shapes } from "./shapes.js" */
/** @import { Camera } from "./viewport.js" */

/** With more marks than this, a moving map slides its last picture, and draws again once it has rested so long. */
const [heavyMarks, restMilliseconds] = [1000, 120];
const [padding, reach, closestFit] = [36, 16, 2 ** 18];

/**
 * @param {Atlas} atlas
 * @param {Shapes} shapes
 */
const legendOf = (atlas, { tours, leftOut, undecided }) => legendItems([
  ["depot", "Depot", atlas.depots.length],
  ["home", "Driver's home", atlas.homes.length],
  ["parking", "Parking", atlas.parking.length],
  ["sortie", "Sortie", tours.some((shape) => shape.sorties.length)],
  ["backup", "Backup van", tours.some((shape) => shape.tour.backup)],
  ["committed", "Begun before the news", tours.some((shape) => shape.committed.length)],
  ["enabled", "Enabled road", atlas.enabledRoads.length],
  ["operator", "With an operator", tours.some((shape) => shape.operated.length)],
  ["undecided", "Not decided yet", undecided.length],
  ["left-out", "Left out", leftOut.length],
]);

/**
 * Returns the visit at a place on screen. Of several at one location, it is the one after the selected.
 * @param {Shapes} shapes
 * @param {Camera} camera
 * @param {Point} at
 * @param {Selection} selection
 */
function visitAt({ dots }, { scale, x, y }, at, selection) {
  let [nearest, least] = [/** @type {Point | undefined} */ (undefined), reach];
  for (const { point } of dots) {
    const distance = Math.hypot(point[0] * scale + x - at[0], point[1] * scale + y - at[1]);
    if (distance < least) [nearest, least] = [point, distance];
  }
  const here = dots.filter(({ point }) => point[0] === nearest?.[0] && point[1] === nearest[1]).map((dot) => dot.visit);
  return here.length > 0 ? here[(here.findIndex((visit) => visit === selection.visit) + 1) % here.length] : undefined;
}

/**
 * @param {Catalogue} catalogue
 * @param {Selection} selection
 * @param {Page.Settings} settings
 * @param {Api.MapFacts} mapFacts
 * @param {AbortSignal} signal
 */
export async function mapView(catalogue, selection, settings, mapFacts, signal) {
  const atlas = new Atlas(catalogue);
  if (atlas.points.size === 0) return h("div", { class: "map absent" }, h("p", { class: "quiet" }, "There is no map, because this problem's locations have no coordinates."));
  const leaflet = settings.leaflet ? await loadLeaflet() : undefined;
  signal.throwIfAborted();
  const tiles = leaflet && catalogue.geographic ? settings.tiles : "";
  const hasStreets = mapFacts.streets && !tiles;
  const credit = [...new Set([tiles && settings.attribution, mapFacts.credit])].filter(Boolean).join(" · ");
  const wholeBox = mapFacts.bounds ? atlas.boxWithin(mapFacts.bounds) : atlas.box;

  const ground = h("div", { class: "ground", role: "application", "aria-label": "Map. The arrow keys move it, and plus and minus zoom." });
  const canvas = h("canvas");
  const legend = h("ul", { class: "legend" });
  const ruler = h("span", { class: "ruler" });
  let shapes = shapesOf(catalogue, atlas, selection.day);
  /** @type {Camera | undefined} */
  let drawn;
  /** @type {number | undefined} */
  let wholeScale;
  let resting = 0;

  const redraw = drawOnDemand(ground, draw, signal);
  const streetsFor = streetsOnDemand(redraw, signal);
  const events = { moved, clicked: (/** @type {Point} */ at) => selection.selectVisit(visitAt(shapes, viewport.camera(), at, selection)) };
  const viewport = leaflet ? leafletViewport(leaflet, ground, tiles, events, signal) : stillViewport(ground, events);

  function draw() {
    // The whole day stays in sight as the timeline grows, until the user zooms.
    const resized = drawn?.width !== ground.clientWidth || drawn.height !== ground.clientHeight;
    if (resized && drawn?.scale === wholeScale) showWhole();
    const camera = (drawn = viewport.camera());
    clearTimeout(resting);
    canvas.style.transform = "";
    const step = roundStep((50 * atlas.unit) / camera.scale);
    const pixels = (step * camera.scale) / atlas.unit;
    const painter = new Painter(freshPen(canvas, camera.width, camera.height), camera, readInks());
    const streets = hasStreets ? streetsFor(camera) : undefined;
    streets?.paint(painter.pen, camera, painter.inks);
    if (!tiles && !streets?.layers.length && !catalogue.problem.road_network) painter.grid(pixels);
    painter.day(atlas, shapes, selection);
    ruler.style.width = `${pixels}px`;
    fill(ruler, catalogue.clock.distance(step));
  }

  function moved() {
    if (!drawn || shapes.dots.length + atlas.ordinaryRoads.length + atlas.enabledRoads.length <= heavyMarks) return redraw();
    const { scale, x, y } = viewport.camera();
    const growth = scale / drawn.scale;
    canvas.style.transform = `translate(${x - drawn.x * growth}px, ${y - drawn.y * growth}px) scale(${growth})`;
    clearTimeout(resting);
    resting = setTimeout(redraw, restMilliseconds);
  }

  /** @param {Box} box */
  function frame({ left, top, right, bottom }) {
    const { width, height } = viewport.camera();
    const scale = Math.min(Math.max(width - 2 * padding, 1) / (right - left), Math.max(height - 2 * padding, 1) / (bottom - top), closestFit);
    viewport.look([(left + right) / 2, (top + bottom) / 2], scale);
  }

  function showWhole() {
    frame(wholeBox);
    wholeScale = viewport.camera().scale;
  }

  /** @param {number} growth */
  function zoom(growth) {
    const { scale, x, y, width, height } = viewport.camera();
    viewport.look(atlas.points.get(selection.visit?.location) ?? [(width / 2 - x) / scale, (height / 2 - y) / scale], scale * growth);
  }

  function bringSelectionIntoSight() {
    const { scale, x, y, width, height } = viewport.camera();
    /** @param {Point} point */
    const hidden = (point) => Math.abs(point[0] * scale + x - width / 2) > width / 2 - reach || Math.abs(point[1] * scale + y - height / 2) > height / 2 - reach;
    const points = atlas.pointsOf((selection.visit ? [selection.visit] : (selection.tour?.calls ?? [])).map((visit) => visit.location));
    if (points.length === 0) return;
    if (selection.visit && hidden(points[0])) viewport.look(points[0], scale);
    else if (!selection.visit && (points.some(hidden) || shapes.dots.length > heavyMarks)) frame(boxOf(points));
  }

  ground.addEventListener("pointermove", (event) => {
    if (event.buttons || !drawn) return;
    const { left, top } = ground.getBoundingClientRect();
    const visit = visitAt(shapes, drawn, [event.clientX - left, event.clientY - top], selection);
    ground.classList.toggle("pointing", visit !== undefined);
    ground.title = isCall(visit) ? `${visit.title}, ${visit.tour.title}` : (visit?.title ?? "");
  });
  selection.watch((cause) => {
    if (cause === "day") {
      shapes = shapesOf(catalogue, atlas, selection.day);
      fill(legend, legendOf(atlas, shapes));
    } else if (drawn) bringSelectionIntoSight();
    redraw();
  });

  return h("div", { class: "map" }, ground, canvas,
    h("div", { class: "map-tools" },
      button("+", () => zoom(2), { "aria-label": "Zoom in on the map" }),
      button("−", () => zoom(0.5), { "aria-label": "Zoom out of the map" }),
      button("⤢", showWhole, { "aria-label": "Show the whole day", title: "Show the whole day" })),
    h("div", { class: "map-foot" },
      !leaflet && h("p", { class: "notice" }, "This server was built without Leaflet, so the map has no tiles and can't be dragged. Build it with ", h("code", {}, "make build"), " to get them."),
      legend, ruler, credit && h("small", {}, credit)));
}
