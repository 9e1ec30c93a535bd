// Tests the Dockerfile where there is no Docker. Each stage is a folder, in which its COPY and RUN lines are carried out
// with this machine's Node and Go. The last stage's server then runs in that folder as its whole file system, as the
// image's user and with the image's variables, and has to pass its health check and prove a plan optimal.
// Not tested: the base images, and Docker's own reading of the file.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, posix } from "node:path";
import { createInterface } from "node:readline";

const scratch = mkdtempSync(join(tmpdir(), "lastleg-image-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Copies what a fresh clone would send to Docker. */
function copyContext() {
  const ignored = readFileSync(".dockerignore", "utf8").split("\n").filter(Boolean);
  const isIgnored = (/** @type {string} */ file) =>
    ignored.some((rule) => (rule.startsWith("**/") ? `/${file}/`.includes(`${rule.slice(2)}/`) : `${file}/`.startsWith(`${rule}/`)));
  const files = execFileSync("git", ["ls-files", "-z"], { encoding: "utf8" }).split("\0");
  for (const file of files.filter((name) => name && !isIgnored(name))) cpSync(file, join(scratch, "context", file));
}

/** Carries the Dockerfile out, and returns its last stage. */
function build() {
  const platform = { TARGETOS: "linux", TARGETARCH: execFileSync("go", ["env", "GOARCH"], { encoding: "utf8" }).trim() };
  const newStage = (name = "image") => ({ root: join(scratch, name), folder: "/", env: {}, user: "0:0", entry: [], check: [] });
  const pairs = (/** @type {string[]} */ words) => Object.fromEntries(words.map((word) => word.split("=")));
  let stage = newStage();
  const lines = readFileSync("Dockerfile", "utf8").replaceAll("\\\n", " ").split("\n");
  for (const line of lines.filter((text) => text && !text.startsWith("#"))) {
    console.log(line);
    const [instruction, ...words] = line.split(/\s+/);
    const operands = words.filter((word) => !word.startsWith("--"));
    const inStage = (/** @type {string} */ path) => join(stage.root, posix.resolve(stage.folder, path));
    switch (instruction) {
      case "FROM":
        stage = newStage(operands[2]);
        break;
      case "WORKDIR":
        stage.folder = operands[0];
        mkdirSync(inStage("."), { recursive: true });
        break;
      case "COPY": {
        const from = join(scratch, pairs(words)["--from"] ?? "context");
        const target = inStage(operands.at(-1));
        for (const source of operands.slice(0, -1).map((path) => join(from, path))) {
          const copy = statSync(source).isDirectory() ? target : join(target, basename(source));
          cpSync(source, copy, { recursive: true, verbatimSymlinks: true });
        }
        break;
      }
      case "ARG":
        Object.assign(stage.env, pairs(words), platform);
        break;
      case "ENV":
        Object.assign(stage.env, pairs(words));
        break;
      case "RUN":
        execFileSync("sh", ["-c", words.join(" ")], { cwd: inStage("."), env: { ...process.env, ...stage.env }, stdio: "inherit" });
        break;
      case "USER":
        stage.user = operands[0];
        break;
      case "ENTRYPOINT":
      case "HEALTHCHECK":
        stage[instruction === "ENTRYPOINT" ? "entry" : "check"] = JSON.parse(line.slice(line.indexOf("[")));
        break;
      default:
        assert(["VOLUME", "EXPOSE"].includes(instruction), `${instruction} is not understood here`);
    }
  }
  return stage;
}

/** Returns the arguments with which unshare runs a command in the image, with the /proc and /dev/null that Docker adds. */
function inImage(image, command, variables = {}) {
  const [user, group] = image.user.split(":");
  const settings = Object.entries({ ...image.env, ...variables }).map(([name, value]) => `${name}=${value}`);
  const enter = `mkdir -p "$0/proc" "$0/dev" && mount --rbind /proc "$0/proc" && mount --rbind /dev "$0/dev" && exec "$@"`;
  const become = ["unshare", `--map-user=${user}`, `--map-group=${group}`, `--root=${image.root}`];
  return ["-rm", "sh", "-c", enter, image.root, "env", "-i", `PATH=${process.env.PATH}`, ...settings, ...become, ...command];
}

async function tryOut(image) {
  const run = (command, variables) => spawnSync("unshare", inImage(image, command, variables), { encoding: "utf8", timeout: 60_000 });
  assert.match(run(image.entry).stderr, /needs an API key/);
  const key = run([...image.entry, "keys", "create", "trial"]).stdout.trim();

  const server = spawn("unshare", inImage(image, image.entry, { LASTLEG_LISTEN: "127.0.0.1:0" }));
  process.prependListener("exit", () => server.kill("SIGKILL"));
  const [firstLine] = await once(createInterface(server.stderr), "line");
  const { url } = JSON.parse(firstLine);
  assert.equal(run(image.check, { LASTLEG_LISTEN: new URL(url).host }).status, 0);

  const problem = {
    locations: [{ id: "depot", x: 0, y: 0 }, { id: "shop", x: 300, y: 400 }],
    vehicles: [{ id: "van", start: "depot", end: "depot" }],
    orders: [{ id: "flour", location: "shop" }],
    options: { method: "exact" },
  };
  const headers = { Authorization: `Bearer ${key}`, Prefer: "wait=120" };
  const job = await (await fetch(`${url}/v1/jobs`, { method: "POST", headers, body: JSON.stringify(problem) })).json();
  assert.deepEqual([job.solution?.status, job.cost], ["optimal", 1000], JSON.stringify(job));
  assert.equal((await fetch(`${url}/v1/jobs/${job.id}/solution?format=xlsx`, { headers })).status, 200);
  assert.equal((await fetch(url)).status, 200);
  assert.match(readFileSync(join(image.root, "usr/share/doc/lastleg/THIRD-PARTY-NOTICES.txt"), "utf8"), /Swagger UI/);

  server.kill("SIGTERM");
  assert.deepEqual(await once(server, "exit"), [0, null]);
}

copyContext();
await tryOut(build());
console.log("The image's steps and its server work.");
