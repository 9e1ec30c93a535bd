// A file that the user chose, which may be mended in the page if it is text.

/** Past this size a file isn't searched for its faults' places. */
const mostText = 32 << 20;

/**
 * @typedef {object} Source
 * @property {string} name
 * @property {boolean} isSheet
 * @property {string} text with plain line feeds, as a text area has them; empty if the file isn't text or is too large
 * @property {(text: string) => void} mend
 * @property {() => Blob} content is the file's own bytes, unless it was mended
 */

/** @param {Uint8Array} bytes */
function decode(bytes) {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe && second === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * @param {File} file
 * @returns {Promise<Source>}
 */
export async function openSource(file) {
  // A copy in memory can still be sent after the file has changed on disk.
  const bytes = await file.arrayBuffer();
  let content = new Blob([bytes]);
  const decoded = decode(new Uint8Array(bytes).subarray(0, file.size > mostText ? 1000 : undefined));
  const isJSON = /^\s*[{[]/.test(decoded);
  /** @type {Source} */
  const source = {
    name: file.name,
    isSheet: !isJSON && !/\.(json|vrp|json\.gz)$/i.test(file.name),
    text: file.size > mostText || decoded.includes("\0") ? "" : decoded.replace(/\r\n?/g, "\n"),
    mend(text) {
      source.text = text;
      content = new Blob([text]);
    },
    content: () => content,
  };
  return source;
}
