// Prints the licences of everything that is built into the programs, which those licences ask a release to carry.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** @param {string[]} args */
const go = (...args) => execFileSync("go", args, { encoding: "utf8" }).trim();

const template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
const modules = new Set(go("list", "-deps", "-f", template, "./cmd/...").split("\n").filter(Boolean));
const embedded = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).dependencies);

const parts = [
  ["Go", go("env", "GOROOT")],
  ...[...modules].sort().map((line) => line.split("\t")),
  ...embedded.map(([name, version]) => [`${name} ${version}`, join("node_modules", name)]),
];
for (const [name, folder] of parts) {
  console.log(`${"=".repeat(100)}\n${name}\n`);
  for (const file of readdirSync(folder).filter((entry) => /^(licen[cs]e|copying|notice)/i.test(entry))) {
    if (statSync(join(folder, file)).isFile()) console.log(readFileSync(join(folder, file), "utf8"));
  }
}
