// The list of jobs.
import { isActive, jobLink, listJobs } from "./api.js";
import { button, fill, h } from "./dom.js";
import { variants, variantTitle } from "./variants.js";
import { money, number, words } from "./wording.js";

const refreshEvery = 2000;
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {Api.Job} job */
export const jobName = (job) => job.name || `Job ${job.id.slice(-8)}`;

/** @param {Api.Job} job */
export const statusPill = (job) => h("span", { class: `pill ${job.status}` }, words(job.status));

/** @type {(job: Api.Job) => HTMLElement | false} The count is a mean where there is chance. */
const leftOut = ({ unassigned = 0 }) =>
  unassigned > 0 && h("span", { class: "quiet" }, `${number(Math.max(unassigned, 0.01))} required left out`);

/** @param {Api.Job} job */
const jobRow = (job) =>
  h("tr", {},
    h("td", {}, h("a", { href: jobLink(job.id), "data-key": job.id }, jobName(job)), job.revealed_from && h("span", { class: "quiet" }, " · re-planned")),
    h("td", {}, statusPill(job), leftOut(job)),
    h("td", { class: "wide-only" }, variantTitle(job.variant)),
    h("td", { class: "figure wide-only" }, number(job.orders)),
    h("td", { class: "figure" }, job.cost !== undefined && money(job.cost)),
    h("td", { class: "figure wide-only quiet" }, dates.format(new Date(job.created_at))));

/** @param {Api.Job[]} jobs */
const jobTable = (jobs) =>
  h("table", { class: "jobs" },
    h("thead", {}, h("tr", {},
      [["Job"], ["Status"], ["Mode", "wide-only"], ["Orders", "figure wide-only"], ["Cost", "figure"], ["Created", "figure wide-only"]]
        .map(([title, style]) => h("th", { class: style }, title)))),
    h("tbody", {}, jobs.map(jobRow)));

/**
 * Makes a list that shows one page of jobs, and keeps it fresh while any of them is active.
 * @param {AbortSignal} signal
 * @param {(nextCursor: string | null) => void} [onPage]
 */
export function jobList(signal, onPage) {
  const element = h("div");
  let latest = {};

  /** @param {Record<string, string>} query */
  async function show(query) {
    const mine = (latest = {});
    try {
      const { jobs, next_cursor } = await listJobs(query, signal);
      if (mine !== latest) return;
      const none = query.name || query.status || query.variant ? "No job matches." : "No jobs yet.";
      fill(element, jobs.length ? jobTable(jobs) : h("p", { class: "empty" }, none));
      onPage?.(next_cursor);
      if (jobs.some(isActive)) setTimeout(() => mine === latest && !signal.aborted && show(query), refreshEvery);
    } catch (error) {
      fill(element, h("p", { class: "notice failure" }, /** @type {Error} */ (error).message, " ", button("Try again", () => show(query))));
    }
  }
  return { element, show };
}

/** @param {AbortSignal} signal */
export function jobsView(signal) {
  document.title = "Jobs · Lastleg";
  /** The cursor of each page up to the one shown. */
  let cursors = [""];
  const pager = h("div", { class: "buttons" });
  /** @param {string[]} path */
  const turnTo = (path) => {
    cursors = path;
    const cursor = cursors[cursors.length - 1];
    return list.show({ name: search.value.trim(), status: status.value, variant: variant.value, cursor });
  };
  const list = jobList(signal, (next) => fill(pager,
    cursors.length > 1 && button("Newer", () => turnTo(cursors.slice(0, -1)), { "data-key": "newer" }),
    next && button("Older", () => turnTo([...cursors, next]), { "data-key": "older" })));

  /** @type {(name: string, values: string[], title: (value: string) => string) => HTMLSelectElement} */
  const filter = (name, values, title) =>
    h("select", { "aria-label": words(name), onchange: () => turnTo([""]) },
      h("option", { value: "" }, `Any ${name}`), values.map((value) => h("option", { value }, title(value))));
  const status = filter("status", ["queued", "running", "succeeded", "failed", "cancelled"], words);
  const variant = filter("mode", [...variants.keys()], variantTitle);
  const search = h("input", { type: "search", "aria-label": "Name", placeholder: "Name", oninput: () => turnTo([""]) });
  void turnTo(cursors);
  const filters = h("div", { class: "buttons" }, search, status, variant);
  const heading = h("div", { class: "heading" }, h("h1", {}, "Jobs"), filters);
  return h("div", { class: "column" }, heading, list.element, pager);
}
