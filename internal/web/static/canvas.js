// What the map and the timeline share in drawing.

export const font = "12px system-ui, sans-serif";
export const boldFont = `600 ${font}`;

const inkNames = /** @type {const} */ ([
  "paper", "text", "quiet", "line", "grid", "road", "enabled", "operator", "danger", "chosen",
  "ground", "water", "street", "highway",
]);

/** @typedef {Record<typeof inkNames[number], string>} Inks */

/** Returns the style sheet's colours, which follow the user's light or dark scheme. */
export function readInks(element = document.documentElement) {
  const style = getComputedStyle(element);
  return /** @type {Inks} */ (Object.fromEntries(inkNames.map((name) => [name, style.getPropertyValue(`--${name}`)])));
}

/**
 * Clears a canvas, and gives it a size in CSS pixels at the screen's resolution.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function freshPen(canvas, width, height, density = Math.min(devicePixelRatio, 2)) {
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  if (canvas.width === across && canvas.height === down) pen.reset();
  else [canvas.width, canvas.height] = [across, down];
  [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
  pen.scale(density, density);
  pen.font = font;
  pen.textBaseline = "middle";
  return pen;
}

/**
 * Returns a way to ask for a drawing in the next frame. A new size or colour scheme asks too.
 * @param {HTMLElement} frame
 * @param {() => void} draw
 * @param {AbortSignal} signal
 */
export function drawOnDemand(frame, draw, signal) {
  let asked = false;
  function ask() {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      if (!signal.aborted && frame.clientWidth > 0) draw();
    });
  }
  const observer = new ResizeObserver(ask);
  observer.observe(frame);
  signal.addEventListener("abort", () => observer.disconnect());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", ask, { signal });
  return ask;
}
