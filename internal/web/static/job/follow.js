// Keeps what is known of a job up to date, until it ends.
import { getJob, getSolution, isActive, jobEvents, Refusal } from "../api.js";

const retryMilliseconds = 1000;

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * @typedef {object} JobState
 * @property {Api.Job} job
 * @property {Api.Solution} [solution] the best so far
 * @property {Api.Progress[]} history
 * @property {string} [trouble] why this may be out of date
 */

/** @typedef {(change: "job" | "plan") => void} Changed */

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<JobState>}
 */
export async function loadState(id, signal) {
  const job = await getJob(id, signal);
  const solution = job.solution ?? (job.plan_version > 0 ? await getSolution(id, signal) : undefined);
  return { job, solution, history: solution?.stats?.history ?? (job.progress ? [job.progress] : []) };
}

/**
 * Reads one stream of events, and reports whether it said that the job is over.
 * @param {JobState} state
 * @param {Changed} changed
 * @param {AbortSignal} signal
 */
async function listen(state, changed, signal) {
  const { id } = state.job;
  const listening = new AbortController();
  const untilEnd = AbortSignal.any([signal, listening.signal]);
  /** @type {Promise<void> | undefined} */
  let fetching;
  const fetchPlan = async () => {
    state.solution = await getSolution(id, untilEnd);
    changed("plan");
    // A large plan is slow to draw, so it is replaced less often: 5,000 orders, every five seconds.
    await pause(state.job.orders);
  };
  let shownVersion = 0;
  try {
    for await (const { name, data } of jobEvents(id, untilEnd)) {
      state.trouble = undefined;
      if (name === "done" || name === "deleted") return true;
      if (name === "status") state.job = data;
      if (name === "plan") state.job.plan_version = data.plan_version;
      if (name === "progress") {
        state.job.progress = data;
        state.history = [...state.history, data];
      }
      // One plan is fetched at a time, so a slow line skips plans and doesn't queue them. The next event catches up.
      const version = state.job.plan_version;
      if (version > shownVersion) {
        fetching ??= fetchPlan().then(() => void (shownVersion = version), () => {}).finally(() => (fetching = undefined));
      }
      changed("job");
    }
    return false;
  } finally {
    listening.abort();
  }
}

/**
 * @param {JobState} state
 * @param {Changed} changed
 * @param {AbortSignal} signal
 */
export async function follow(state, changed, signal) {
  while (isActive(state.job) && !signal.aborted) {
    try {
      if (await listen(state, changed, signal)) {
        const final = await loadState(state.job.id, signal);
        Object.assign(state, final, { history: final.solution?.stats?.history ?? state.history });
        changed("plan");
        continue;
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      const passing = error.status === 0 || error.status === 429 || error.status >= 500;
      state.trouble = passing ? `${error.message} Trying again…` : error.status === 404 ? "This job has been deleted." : error.message;
      changed("job");
      if (!passing) return;
    }
    await pause(retryMilliseconds);
  }
}
