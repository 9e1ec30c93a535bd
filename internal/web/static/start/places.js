// Finds where in a file's text each fault lies.

/** @typedef {{start: number, end: number}} Place */

/**
 * Returns the places of some JSON Pointers, and of all that hold them, in one pass. A member's place begins at its
 * key, and that of an object or array ends at its opening bracket.
 * @param {string} text
 * @param {string[]} pointers
 */
function pointerPlaces(text, pointers) {
  const wanted = new Set(pointers.flatMap((pointer) => pointer.split("/").map((_, i, parts) => parts.slice(0, i + 1).join("/"))));
  /** @type {Map<string, Place>} */
  const places = new Map();
  /** @type {{pointer: string | null, isArray: boolean, index: number, key?: string, keyStart?: number}[]} */
  const open = [];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],]|[^\s{}[\],:"]+/g)) {
    const parent = open.at(-1);
    if (token === "}" || token === "]") open.pop();
    else if (token === "," && parent) [parent.index, parent.key] = [parent.index + 1, undefined];
    else if (parent && !parent.isArray && parent.key === undefined) [parent.key, parent.keyStart] = [keyOf(token), index];
    else {
      const pointer = !parent ? "" : parent.pointer === null ? null : `${parent.pointer}/${parent.key ?? parent.index}`;
      const isWanted = pointer !== null && wanted.has(pointer);
      if (isWanted) places.set(pointer, { start: parent?.keyStart ?? index, end: index + token.length });
      if (token === "{" || token === "[") open.push({ pointer: isWanted ? pointer : null, isArray: token === "[", index: 0 });
    }
  }
  return places;
}

/** @param {string} token */
function keyOf(token) {
  try {
    return String(JSON.parse(token)).replaceAll("~", "~0").replaceAll("/", "~1");
  } catch {
    return token;
  }
}

/**
 * @param {string[]} lines
 * @param {number} line from 1
 * @param {number} [column] from 1; without it, the whole line
 * @returns {Place | undefined}
 */
function linePlace(lines, line, column) {
  if (line > lines.length) return undefined;
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  if (!column) return { start, end: start + lines[line - 1].length };
  const before = [...lines[line - 1]].slice(0, column - 1).join("").length;
  return { start: start + before, end: start + Math.min(before + 1, lines[line - 1].length) };
}

/**
 * @param {string[]} rows
 * @param {number} row from 1
 * @param {string} [letters] the column, as a spreadsheet names it
 * @returns {Place | undefined}
 */
function cellPlace(rows, row, letters) {
  const whole = linePlace(rows, row);
  if (!whole || !letters) return whole;
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  // Quoted text is blanked, so that only the marks that part cells are left.
  const bare = rows[row - 1].replace(/"[^"]*"/g, (quoted) => " ".repeat(quoted.length));
  const cells = ["\t", ";", "|", ","].map((mark) => bare.split(mark)).find((parts) => parts.length >= Math.max(column, 2));
  const cell = cells && linePlace(cells, column);
  return cell ? { start: whole.start + cell.start, end: whole.start + cell.end } : whole;
}

/**
 * Splits delimited text at the line ends that aren't inside a quoted cell.
 * @param {string} text
 */
const rowsOf = (text) => text.replace(/(?<=^|[\n,;\t|])"[^"]*(?:""[^"]*)*"/g, (cell) => cell.replaceAll("\n", " ")).split("\n");

/**
 * @param {string} text
 * @param {Api.Fault[]} faults
 * @returns {(Place | undefined)[]}
 */
export function placesOf(text, faults) {
  const isJSON = /^\s*[{[]/.test(text);
  const places = isJSON ? pointerPlaces(text, faults.map((fault) => fault.pointer)) : new Map();
  const lines = text.split("\n");
  const rows = isJSON ? [] : rowsOf(text);
  return faults.map(({ code, pointer, message }) => {
    const [, row, letters] = /\brow (\d+)(?:, column ([A-Z]+))?/.exec(message) ?? [];
    if (row && !isJSON) return cellPlace(rows, Number(row), letters);
    const [, line, column] = /\bline (\d+)(?:, column (\d+))?/.exec(message) ?? [];
    if (line && (!isJSON || code === "unreadable")) return linePlace(lines, Number(line), Number(column));
    // A field that is missing is shown at the object that lacks it.
    let nearest = pointer;
    while (nearest && !places.has(nearest)) nearest = nearest.slice(0, nearest.lastIndexOf("/"));
    return nearest ? places.get(nearest) : undefined;
  });
}
