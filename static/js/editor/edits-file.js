// Changes that cannot be saved, as a file. The server may refuse the tab everything, so the tab writes it alone.
import { download, required } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toast } from "../lib/toast.js";
import { root } from "./screen.js";

/** @typedef {import("./saving.js").Change} Change */

const editsSuffix = ".edits.json";

/**
 * @param {Change[]} queue
 * @returns {Change[]} without what an undo among them takes back
 */
function net(queue) {
  /** @type {Change[]} */
  const done = [];
  /** @type {Change[]} */
  let undone = [];
  for (const change of queue) {
    const [from, to] = change.direction === "undo" ? [done, undone] : [undone, done];
    if (change.direction && from.length > 0 && !from.at(-1)?.direction) to.push(...from.splice(-1));
    else {
      done.push(change);
      undone = [];
    }
  }
  return done;
}

/**
 * Writes a text as it is, since that is a whole project. Edits go in a file that readEdits takes back.
 * @param {Change[]} queue
 * @param {number} base the revision that they were made on
 */
export function downloadChanges(queue, base) {
  const changes = net(queue);
  // A text replaces all that came before it.
  const since = changes.slice(Math.max(changes.map(({ text }) => text !== undefined).lastIndexOf(true), 0));
  const text = since[0]?.text;
  const edits = since.flatMap((change) => change.edits ?? []);
  const name = /** @type {HTMLInputElement} */ (required("h1 input")).defaultValue || "project";
  const isModel = root.querySelector("#update") === null;
  const lacks = since.some((change) => change.direction || change.restore || change.mine !== undefined) ? ` ${t("An undo, a restore or roles that were found are not in the file.")}` : "";
  // The only edit of a model is of its name.
  if (text !== undefined && (edits.length === 0 || isModel)) {
    download(name + (isModel ? ".oohru" : ".yaml"), text);
    toast(t("The file has the whole text. Import it on the home page, or paste it in the Text view.") + lacks);
  } else if (edits.length > 0) {
    download(name + editsSuffix, JSON.stringify({ version: 1, project: root.dataset.project, base: since[0].base ?? base, text, edits }, null, 1));
    toast(t("Whoever may edit this project, or a copy of it, can drop the file on the editor to make your changes.") + lacks);
  } else toast(t("There is nothing to download.") + lacks);
}

/**
 * @param {File} file
 * @returns {Promise<Change[]>} which the server checks as it does any others
 */
export async function readEdits(file) {
  const read = await file.text().then(JSON.parse).catch(() => null);
  if (read?.version !== 1 || !Array.isArray(read.edits) || read.edits.length === 0) throw new Error(t("“%s” is not a file of changes that the editor wrote.", file.name));
  // In the same project they are joined with what came since, or meet it as a conflict.
  const base = read.project === root.dataset.project ? read.base : undefined;
  return typeof read.text === "string" ? [{ text: read.text, base }, { edits: read.edits }] : [{ edits: read.edits, base }];
}
