// Passing messages.
import { button, fill, h, part } from "./dom.js";

let timer = 0;

export function clearToast() {
  clearTimeout(timer);
  fill(part("#toast"));
}

/** @param {string} message */
export function toast(message) {
  clearToast();
  fill(part("#toast"), h("p", {}, message));
  timer = setTimeout(clearToast, 3000);
}

/**
 * Shows a failure until it is dismissed. Work that was given up on leaving a view is none.
 * @param {unknown} error
 */
export function complain(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  clearToast();
  fill(part("#toast"), h("p", { class: "failure" }, error instanceof Error ? error.message : String(error), button("Dismiss", clearToast)));
}

/**
 * Makes a button's listener, which ignores clicks while it works and shows its failure.
 * @param {() => Promise<unknown>} work
 * @returns {(event: Event) => Promise<void>}
 */
export const action = (work) => async (event) => {
  const control = /** @type {HTMLElement} */ (event.currentTarget);
  if (control.hasAttribute("aria-busy")) return;
  control.setAttribute("aria-busy", "true");
  await work().catch(complain);
  control.removeAttribute("aria-busy");
};
