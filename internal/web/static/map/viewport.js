// The part of the world that is in sight. Leaflet moves it and lays the tiles; without Leaflet it only jumps.
import { h } from "../dom.js";

/** @import { Point } from "./atlas.js" */

/**
 * A point of the world is on screen at point × scale + (x, y).
 * @typedef {{scale: number, x: number, y: number, width: number, height: number}} Camera
 */

/**
 * @typedef {object} Viewport
 * @property {() => Camera} camera
 * @property {(centre: Point, scale: number) => void} look
 */

/**
 * @typedef {object} ViewportEvents
 * @property {() => void} moved
 * @property {(point: Point) => void} clicked on screen, and not at the end of a drag
 */

const maxZoom = 22;

/** @type {Promise<typeof import("leaflet")> | undefined} */
let loading;

export function loadLeaflet() {
  loading ??= (async () => {
    // Leaflet probes for SVG with this markup. The policy refuses all other.
    window.trustedTypes?.createPolicy("default", { createHTML: (markup) => (markup === "<svg/>" ? markup : null) });
    const styled = new Promise((resolve) => {
      document.head.prepend(h("link", { rel: "stylesheet", href: "page/third-party/leaflet.css", onload: resolve, onerror: resolve }));
    });
    await Promise.all([import(new URL("../third-party/leaflet.js", import.meta.url).href), styled]);
    return window.L;
  })();
  return loading;
}

/**
 * @param {typeof import("leaflet")} leaflet
 * @param {HTMLElement} ground
 * @param {string} tiles
 * @param {ViewportEvents} events
 * @param {AbortSignal} signal
 * @returns {Viewport}
 */
export function leafletViewport(leaflet, ground, tiles, events, signal) {
  ground.style.position = "absolute"; // Leaflet can't read the style sheet's until the element is in the page.
  const map = leaflet.map(ground, {
    center: [0, 0], zoom: 0, maxZoom, zoomSnap: 0, wheelPxPerZoomLevel: 40,
    zoomControl: false, attributionControl: false,
    // The routes are drawn apart from Leaflet's panes, and couldn't follow their CSS transitions.
    zoomAnimation: false,
  });
  map.on("move zoom viewreset", events.moved);
  map.on("click", ({ containerPoint }) => events.clicked([containerPoint.x, containerPoint.y]));
  signal.addEventListener("abort", () => map.remove());
  const layer = tiles ? leaflet.tileLayer(tiles, { maxZoom, maxNativeZoom: 19 }) : undefined;
  return {
    camera() {
      map.invalidateSize();
      const { x: width, y: height } = map.getSize();
      const corner = map.getPixelBounds().getTopLeft();
      return { scale: 2 ** map.getZoom(), x: -corner.x, y: -corner.y, width, height };
    },
    look(centre, scale) {
      map.setView(map.unproject(centre, 0), Math.log2(scale), { animate: false });
      layer?.addTo(map); // only now, so that no tile of the whole world is fetched
    },
  };
}

/**
 * @param {HTMLElement} ground
 * @param {ViewportEvents} events
 * @returns {Viewport}
 */
export function stillViewport(ground, events) {
  let [centre, scale] = [[0, 0], 1];
  ground.addEventListener("click", (event) => events.clicked([event.offsetX, event.offsetY]));
  return {
    camera() {
      const { clientWidth: width, clientHeight: height } = ground;
      return { scale, x: width / 2 - centre[0] * scale, y: height / 2 - centre[1] * scale, width, height };
    },
    look(newCentre, newScale) {
      [centre, scale] = [newCentre, Math.max(1, Math.min(newScale, 2 ** maxZoom))];
      events.moved();
    },
  };
}
