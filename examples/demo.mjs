// `make demo`: starts a server, posts a city day, polls the job, and prints the routes and the page's address.
// `make demo-stop` ends that server. Its data and log are in data/demo.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const folder = "data/demo";
const stateFile = `${folder}/server.json`;
const logFile = `${folder}/server.log`;

/** @param {string} address */
const isReady = (address) => fetch(`${address}/readyz`).then((reply) => reply.ok, () => false);

/** @param {number} pid */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function stopServer() {
  if (!existsSync(stateFile)) return;
  const { pid, address } = JSON.parse(readFileSync(stateFile, "utf8"));
  // After a restart of the machine the number may be another program's, so the server must answer too.
  if (isRunning(pid) && (await isReady(address))) {
    process.kill(pid);
    for (let waited = 0; waited < 5000 && isRunning(pid); waited += 100) await sleep(100);
    console.log(`Stopped the demo's server at ${address}.`);
  }
  rmSync(stateFile);
}

/**
 * Returns the wanted port if it is free, and else any free one.
 * @param {number} wanted
 * @returns {Promise<number>}
 */
function freePort(wanted) {
  return new Promise((resolve, reject) => {
    const probe = createServer();
    probe.once("error", (error) => (wanted === 0 ? reject(error) : resolve(freePort(0))));
    probe.listen(wanted, "127.0.0.1", () => {
      const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());
      probe.close(() => resolve(port));
    });
  });
}

async function startServer() {
  mkdirSync(folder, { recursive: true });
  const listen = `127.0.0.1:${await freePort(Number(process.env.PORT ?? 8080))}`;
  const address = `http://${listen}`;
  const log = openSync(logFile, "w");
  // The demo must not join a real installation that the environment describes.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("LASTLEG_")));
  const server = spawn("bin/server", ["--listen", listen, "--data", folder], { env, detached: true, stdio: ["ignore", log, log] });
  server.unref();
  writeFileSync(stateFile, JSON.stringify({ pid: server.pid, address }));
  while (!(await isReady(address))) {
    if (server.exitCode !== null || server.signalCode !== null) throw new Error(`The server ended:\n${readFileSync(logFile, "utf8")}`);
    await sleep(100);
  }
  return address;
}

/**
 * @param {string} url
 * @param {RequestInit} [request]
 */
async function call(url, request) {
  const reply = await fetch(url, request);
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}: ${await reply.text()}`);
  return reply;
}

async function demo() {
  const address = await startServer();
  console.log(`Posting examples/city.json to ${address}/v1/jobs`);
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: readFileSync("examples/city.json") };
  let job = await (await call(`${address}/v1/jobs`, post)).json();
  while (job.status === "queued" || job.status === "running") {
    job = await (await call(`${address}/v1/jobs/${job.id}`, { headers: { Prefer: "wait=2" } })).json();
    console.log(`  ${job.status}${job.progress ? `, cost ${job.progress.cost.toFixed(2)}` : ""}`);
  }
  if (job.status !== "succeeded") throw new Error(`The job ended as ${job.status}: ${job.error?.message}`);

  console.log(`\n${await (await call(`${address}/v1/jobs/${job.id}/solution?format=table`)).text()}`);
  console.log("The server keeps running until `make demo-stop`.");
  console.log(`The job:  ${address}/v1/jobs/${job.id}`);
  console.log(`The page: ${address}/#/jobs/${job.id}`);
}

try {
  await stopServer();
  if (process.argv[2] !== "stop") await demo();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  await stopServer();
  process.exitCode = 1;
}
