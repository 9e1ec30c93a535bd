// Copies HiGHS from node_modules into the folder that this package embeds, with a table of its minified names.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";

const source = new URL("../../../node_modules/highs/", import.meta.url);
const target = new URL("assets/", import.meta.url);
const loader = readFileSync(new URL("build/highs.js", source), "utf8");

/**
 * Returns the first group of a pattern that the loader must contain.
 * @param {RegExp} pattern
 * @returns {string}
 */
function find(pattern) {
  const match = loader.match(pattern);
  if (!match) throw new Error(`highs.js has changed: nothing matches ${pattern}`);
  return match[1];
}

const exported = find(/function assignWasmExports\(wasmExports\)\{([^}]*)\}/);
const imported = find(/var wasmImports=\{([^}]*)\}/);
const names = {
  initializer: find(/function initRuntime\(\)\{[^}]*?wasmExports\["([^"]+)"\]\(\)/),
  // From the C name to the minified one.
  exports: Object.fromEntries(
    [...exported.matchAll(/Module\["_(\w+)"\]=wasmExports\["([^"]+)"\]/g)].map(([, name, short]) => [name, short]),
  ),
  // From the minified name to the C one.
  imports: Object.fromEntries([...imported.matchAll(/([\w$]+):_*(\w+)/g)].map(([, short, name]) => [short, name])),
};

writeFileSync(new URL("names.json", target), JSON.stringify(names, null, 1));
copyFileSync(new URL("build/highs.wasm", source), new URL("highs.wasm", target));
copyFileSync(new URL("LICENSE", source), new URL("LICENSE", target));
