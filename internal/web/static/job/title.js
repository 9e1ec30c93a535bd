// A job's name and status, and what can be done with it.
import { deleteJob, isActive, jobLink, jobPath, request, stopJob } from "../api.js";
import { button, fill, h } from "../dom.js";
import { jobName, statusPill } from "../jobs.js";
import { action, toast } from "../toast.js";
import { variantTitle } from "../variants.js";
import { counted } from "../wording.js";

/** @import { JobState } from "./follow.js" */

const planFormats = [
  ["xlsx", "xlsx", "Excel workbook"], ["csv", "csv", "CSV"], ["json", "json", "JSON"],
  ["geojson", "geojson", "GeoJSON"], ["svg", "svg", "Picture in SVG"], ["table", "txt", "Plain text"],
];

/**
 * Saves a reply as a file. A plain link couldn't send the key.
 * @param {string} path
 * @param {string} name
 */
async function download(path, name) {
  const href = URL.createObjectURL(await (await request(path)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} label
 * @param {HTMLElement[]} items
 * @param {AbortSignal} signal
 */
function menu(label, items, signal) {
  const opener = h("summary", {}, label);
  const element = h("details", { class: "menu" }, opener, h("div", { onclick: close }, items));
  function close() {
    if (element.contains(document.activeElement)) opener.focus();
    element.open = false;
  }
  addEventListener("click", (event) => event.composedPath().includes(element) || close(), { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && close(), { signal });
  return element;
}

async function copyLink() {
  // Browsers offer the clipboard only over HTTPS and on loopback.
  if (!navigator.clipboard) return void prompt("The link to this job:", location.href);
  await navigator.clipboard.writeText(location.href);
  toast("The link is copied.");
}

/**
 * @param {JobState} state
 * @param {() => void} print
 * @param {AbortSignal} signal
 */
export function titleBar(state, print, signal) {
  const { id, variant, orders, revealed_from: original } = state.job;
  const name = jobName(state.job);
  const stem = name.replace(/\.\w{2,4}$/, "").replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "") || "job";

  async function remove() {
    if (!confirm(`Delete “${name}” and its plan for good?`)) return;
    await deleteJob(id);
    location.hash = "#/jobs";
  }

  const status = h("span", { role: "status", id: "status" });
  const stop = button("Stop", action(() => stopJob(id)), { id: "stop", class: "primary", title: "End the search now, and keep the best plan so far" });
  const downloads = menu("Download", planFormats.map(([format, extension, title]) =>
    button(title, action(() => download(`${jobPath(id)}/solution?format=${format}`, `${stem}-plan.${extension}`)), { "data-format": format })), signal);
  const printer = button("Print sheets", () => print(), { id: "print", title: "A sheet for each driver" });
  const more = menu("More", [
    button("Copy the link", action(copyLink)),
    button("Download the problem", action(() => download(`${jobPath(id)}/problem`, `${stem}.json`))),
    button("Delete the job", action(remove), { class: "danger" }),
  ], signal);
  downloads.id = "download";

  let shownStatus = "";
  function update() {
    if (shownStatus !== state.job.status) fill(status, statusPill(state.job));
    shownStatus = state.job.status;
    const hadFocus = document.activeElement === stop;
    stop.hidden = !isActive(state.job);
    downloads.hidden = printer.hidden = !state.solution;
    if (hadFocus && stop.hidden) (state.solution ? downloads : more).querySelector("summary")?.focus();
  }

  const element = h("header", { class: "title" },
    h("div", {},
      h("h1", {}, name), status,
      h("span", { class: "quiet" }, `${variantTitle(variant)} · ${counted(orders, "order")}`,
        original && [" · re-planned from ", h("a", { href: jobLink(original) }, "the first plan")])),
    h("div", { class: "buttons" }, stop, downloads, printer, more));
  return { element, update };
}
