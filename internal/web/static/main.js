// Shows the view that the address names: #/, #/jobs or #/jobs/ID.
import { getSettings } from "./api.js";
import { fill, h, part } from "./dom.js";
import { jobView } from "./job/view.js";
import { jobsView } from "./jobs.js";
import { askForKey } from "./key.js";
import { startView } from "./start/view.js";
import { clearToast } from "./toast.js";

const main = part("main");
let current = new AbortController();

/** @param {AbortSignal} signal ends the view's work when the user leaves it */
async function viewOfAddress(signal) {
  const [, jobs, id] = /^#\/(jobs)(?:\/([\w-]+))?\/?$/.exec(location.hash) ?? [];
  if (id) return jobView(id, await getSettings(), signal);
  return jobs ? jobsView(signal) : startView(await getSettings(), signal);
}

async function navigate() {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  clearToast();
  document.title = "Lastleg";
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.ariaCurrent = link.getAttribute("href") === (location.hash || "#/") ? "page" : null;
  }
  fill(main, h("p", { class: "loading" }, "Loading…"));
  const view = await viewOfAddress(signal).catch((error) =>
    h("div", { class: "column" }, h("h1", {}, "This can't be shown"), h("p", { class: "notice failure", role: "alert" }, error.message),
      h("a", { href: "#/jobs" }, "All jobs")));
  if (signal.aborted) return;
  fill(main, view);
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
}

part("#key-button").addEventListener("click", async () => {
  const saved = await askForKey("Needed only if the server's operator has made keys. A key sees only its own jobs.");
  // The first view may hold a file that the user has chosen or mended.
  if (saved && location.hash.startsWith("#/jobs")) await navigate();
  else if (saved) dispatchEvent(new Event("keychange"));
});
addEventListener("hashchange", navigate);
await navigate();
