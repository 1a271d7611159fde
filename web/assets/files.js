// Files that are dropped on the page or picked: lists of sites, and antenna patterns.

/** @import { State } from "./state.js" */
import { ask, html } from "./dom.js";

/** @typedef {"sites" | "tx" | "rx"} Use */

/** The most that the server reads of any file. */
const MOST_BYTES = 32 * 2 ** 20;

/**
 * Reads UTF-8, UTF-16 or Windows-1252, as the command line does.
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  // Each run of bytes beyond ASCII is judged alone, so that one stray byte does not spoil the rest.
  // Windows-1252 has one character for each byte.
  return new TextDecoder("windows-1252").decode(bytes).replace(/\P{ASCII}+/gu, (run, at) => {
    const asUtf8 = new TextDecoder().decode(bytes.subarray(at, at + run.length));
    return asUtf8.includes("\ufffd") ? run : asUtf8;
  });
}

/** @param {File[]} files */
async function readText([file, ...others]) {
  if (others.length > 0) throw new Error("Drop one file at a time.");
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is larger than 32 MiB.`);
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0"))
    throw new Error(`${file.name} is not text. Save a spreadsheet as CSV, and use that.`);
  if (!text.trim()) throw new Error(`${file.name} is empty.`);
  // As a text box holds it.
  return text.replace(/\r\n?/g, "\n");
}

/** @param {EventTarget | null} target */
function statedUse(target) {
  const zone = target instanceof Element ? target.closest("[data-file]") : null;
  return /** @type {Use | undefined} */ (zone?.getAttribute("data-file") ?? undefined);
}

/** @param {(changes: Partial<State>) => void} take */
export function connectFiles(take) {
  const open = async (/** @type {File[]} */ files, /** @type {EventTarget | null} */ target) => {
    if (files.length === 0) return;
    const { name } = files[0];
    const use = statedUse(target) ?? (/\.[ct]sv$/i.test(name) ? "sites" : "tx");
    try {
      const text = await readText(files);
      const antenna = { [`${use}_antenna`]: "file", [`${use}_file`]: text, [`${use}_name`]: name };
      take(use === "sites" ? { sites: text, view: "sites" } : { ...antenna, view: "antennas" });
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      void ask("The file was not read", "Close", html("p", {}, message));
    }
  };
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    void open([...(event.dataTransfer?.files ?? [])], event.target);
  });
  for (const picker of document.querySelectorAll("input")) {
    if (picker.type !== "file") continue;
    picker.addEventListener("change", async () => {
      await open([...(picker.files ?? [])], picker);
      // The same file may be picked again once it has been edited.
      picker.value = "";
    });
  }
}
