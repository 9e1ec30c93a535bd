// The public API. Paths are relative, so that the page also works under a proxy's prefix.
import { askForKey, currentKey } from "./key.js";

/** An answer other than success. Its status is 0 if the server couldn't be reached. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {{detail: string, errors?: Api.Fault[], warnings?: Api.Fault[], addresses?: Api.GeocodeResult[]}} reply
   */
  constructor(status, { detail, errors, warnings, addresses }) {
    super(detail);
    this.status = status;
    this.faults = errors ?? [{ code: "", pointer: "", message: detail }];
    this.warnings = warnings ?? [];
    this.addresses = addresses ?? [];
  }
}

/**
 * Makes a request. If it lacks the right key, asks for one and tries again.
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
export async function request(path, init = {}) {
  const key = currentKey();
  const headers = { ...init.headers, ...(key && { "X-API-Key": key }) };
  const reply = await fetch(path, { ...init, headers }).catch((error) => {
    throw init.signal?.aborted ? error : new Refusal(0, { detail: "The server can't be reached." });
  });
  if (reply.ok) return reply;
  if (reply.status === 401) {
    const reason = key ? "The server doesn't know this key." : "This server needs a key. Its operator can make one for you.";
    if (key !== currentKey() || (await askForKey(reason))) return request(path, init);
  }
  const body = await reply.json().catch(() => null);
  throw new Refusal(reply.status, body?.detail ? body : { detail: `The server answered ${reply.status} ${reply.statusText}.` });
}

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
const json = async (path, init) => (await request(path, init)).json();

/** @param {string} id */
export const jobPath = (id) => `v1/jobs/${encodeURIComponent(id)}`;

/** @param {string} id */
export const jobLink = (id) => `#/jobs/${encodeURIComponent(id)}`;

/** @param {Api.Job} job */
export const isActive = (job) => job.status === "queued" || job.status === "running";

/** @type {() => Promise<Page.Settings>} */
export const getSettings = () => json("page/settings.json");

/** @type {(form: FormData) => Promise<Api.Job>} */
export const submitJob = (form) => json("v1/jobs", { method: "POST", body: form });

/** @type {(query: Record<string, string>, signal: AbortSignal) => Promise<Api.JobList>} */
export const listJobs = (query, signal) => json(`v1/jobs?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`, { signal });

/** @type {(id: string, signal: AbortSignal) => Promise<Api.Job>} */
export const getJob = (id, signal) => json(jobPath(id), { signal });

/** @type {(id: string, signal: AbortSignal) => Promise<Api.Problem>} */
export const getProblem = (id, signal) => json(`${jobPath(id)}/problem`, { signal });

/** @type {(id: string, signal: AbortSignal) => Promise<Api.Solution>} */
export const getSolution = (id, signal) => json(`${jobPath(id)}/solution`, { signal });

/** @param {string} id */
export const stopJob = (id) => request(`${jobPath(id)}/stop`, { method: "POST" });

/** @param {string} id */
export const deleteJob = (id) => request(jobPath(id), { method: "DELETE" });

/** @param {object} value */
const posting = (value) => ({ method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(value) });

/** @type {(id: string, turnout: Api.Turnout) => Promise<Api.Job>} */
export const reveal = (id, turnout) => json(`${jobPath(id)}/reveal`, posting(turnout));

/** @type {(addresses: string[]) => Promise<Api.GeocodeResults>} */
export const geocode = (addresses) => json("v1/geocode", posting({ addresses }));

/** @param {Api.Correction[]} corrections */
export const addCorrections = (corrections) => request("v1/corrections", posting({ corrections }));

/** @type {(signal: AbortSignal) => Promise<Api.MapFacts>} A map that fails is as none. */
export const getMapFacts = (signal) => json("v1/map", { signal }).catch(() => ({ streets: false, addresses: false }));

/** @type {(box: number[], pixels: number, signal: AbortSignal) => Promise<Api.Streets>} */
export const getStreets = (box, pixels, signal) => json(`v1/map/streets?bbox=${box.join(",")}&pixels=${pixels}`, { signal });

/**
 * Yields a job's events until their stream ends. An EventSource couldn't send the key.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<{name: string, data: any}>}
 */
export async function* jobEvents(id, signal) {
  const { body } = await request(`${jobPath(id)}/events`, { signal, cache: "no-store" });
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(() => ({ done: true, value: "" }));
  let unread = "";
  for (let chunk = await read(); !chunk.done; chunk = await read()) {
    const blocks = (unread + chunk.value).split("\n\n");
    unread = blocks.pop() ?? "";
    for (const block of blocks) {
      const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(block) ?? [];
      if (name) yield { name, data: JSON.parse(data) };
    }
  }
}
