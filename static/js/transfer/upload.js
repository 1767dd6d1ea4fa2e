// What an import and an update share: the files of the dialog, the corrections to their tables, and sending both.
import { element, required } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { droppedFiles } from "./folders.js";
import { watchLayouts } from "./layout.js";

export const dialog = /** @type {HTMLDialogElement} */ (required("#import"));
export const form = /** @type {HTMLFormElement} */ (required("form", dialog));
export const addButton = required("#import-add");
export const preview = required("#import-preview");
const status = required("#import-status");
const undo = required("#import-undo");

/**
 * @param {string} text
 * @param {boolean} [failed]
 */
export function say(text, failed = false) {
  status.textContent = text;
  status.classList.toggle("error", failed);
}

/**
 * @param {File} file
 * @returns {boolean} whether it has the editor's unsaved changes, also for a name that a browser has numbered, such as "Shop.edits (1).json"
 */
export const isEditsFile = (file) => /\.edits ?(\(\d+\)|-\d+)?\.json$/i.test(file.name);

/**
 * @typedef {object} Purpose
 * @property {HTMLInputElement} input chooses files
 * @property {HTMLButtonElement} confirm is off while a request is under way
 * @property {(count: number) => void} arrange opens or closes the dialog for that many files
 * @property {() => unknown} read asks for the preview
 * @property {(over: boolean) => void} highlight shows that files are dragged over the page
 * @property {() => boolean} [isOpenToFiles]
 */

export class Upload {
  /** @type {File[]} */
  #files = [];
  #pending = new AbortController();
  #purpose;
  #corrections;

  /** @param {Purpose} purpose */
  constructor(purpose) {
    this.#purpose = purpose;
    this.#corrections = watchLayouts(preview, purpose.read);
    purpose.input.addEventListener("change", () => {
      this.add([...(purpose.input.files ?? [])]);
      purpose.input.value = "";
    });
    addButton.addEventListener("click", () => purpose.input.click());
    form.addEventListener("change", ({ target }) => target instanceof HTMLElement && target.matches("[name]:not([name=project])") && purpose.read());
    dialog.addEventListener("close", () => dialog.open || !this.#isOpenToFiles() || this.#pending.abort());
    this.#listenToUndo();
    this.#listenToDrops();
  }

  #listenToUndo() {
    undo.addEventListener("click", this.#corrections.undo);
    dialog.addEventListener("keydown", (event) => {
      const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
      if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.code !== "KeyZ" || typing || !this.#isOpenToFiles()) return;
      event.preventDefault();
      this.#corrections.undo();
    });
  }

  #listenToDrops() {
    const { highlight } = this.#purpose;
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      highlight(this.#isOpenToFiles());
    });
    document.addEventListener("dragleave", () => highlight(false));
    document.addEventListener("drop", async (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      highlight(false);
      this.add(await droppedFiles(event.dataTransfer, new RegExp(dialog.dataset.inputs ?? "", "i")));
    });
  }

  #isOpenToFiles() {
    return this.#purpose.isOpenToFiles?.() ?? true;
  }

  /**
   * A file takes the place of an earlier one of its name, so that a mended one can be dropped again.
   * @param {File[]} added
   */
  add(added) {
    const kept = dialog.open ? this.#files.filter((file) => !added.some(({ name }) => name === file.name)) : [];
    this.set([...kept, ...added]);
  }

  /** @param {File[]} files */
  set(files) {
    if (!this.#isOpenToFiles()) return;
    // Corrections go by places, which only adding tables at the end leaves as they were.
    const moved = this.#files.some((file, i) => file !== files[i]) || files.slice(this.#files.length).some(({ name }) => /\.ya?ml$/i.test(name));
    if (!dialog.open || moved) this.#corrections.clear();
    if (!dialog.open || files.length === 0) {
      this.#pending.abort();
      preview.replaceChildren();
      this.#purpose.confirm.disabled = undo.hidden = true;
      say("");
    }
    this.#files = files;
    required("#import-files").replaceChildren(...files.map((file) => this.#chipOf(file)));
    this.#purpose.arrange(files.length);
    if (files.length > 0) this.#purpose.read();
  }

  /** @param {File} file */
  #chipOf(file) {
    const remove = element("button", { type: "button", "aria-label": t("Remove “%s”", file.name) }, "×");
    remove.addEventListener("click", () => {
      addButton.focus();
      this.set(this.#files.filter((other) => other !== file));
    });
    return element("li", { class: "chip" }, file.name, remove);
  }

  /**
   * Sends the files with the options, in place of any request that is still under way, which then fails with an AbortError.
   * @param {string} path
   * @param {Record<string, string>} [more] for the query
   * @returns {Promise<any>}
   */
  async send(path, more = {}) {
    this.#pending.abort();
    const { signal } = (this.#pending = new AbortController());
    const body = new FormData();
    for (const file of this.#files) body.append(file.name.includes("/") ? "folder" : "files", file);
    const query = new URLSearchParams([...[...new FormData(form)].map(([key, value]) => [key, String(value)]), ...Object.entries(more)]);
    if (!this.#corrections.isEmpty()) query.set("corrections", this.#corrections.text());
    this.#purpose.confirm.disabled = true;
    preview.setAttribute("aria-busy", "true");
    try {
      await checkFiles(this.#files);
      return await request(`${path}?${query}`, { body, signal });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      if (!signal.aborted) preview.removeAttribute("aria-busy");
    }
  }

  /**
   * Brings the foot of the dialog in line with a preview.
   * @param {{ready: boolean, questions: number}} answer
   * @param {string} [warning]
   */
  settle({ ready, questions }, warning = "") {
    this.#purpose.confirm.disabled = !ready;
    if (this.#corrections.isEmpty() && undo === document.activeElement) addButton.focus();
    undo.hidden = this.#corrections.isEmpty();
    say(questions > 0 ? t("Answer the questions marked “?” first: %d left.", questions) : warning, warning !== "");
    if (!preview.querySelector(".layout :focus")) preview.querySelector(".layout-question")?.scrollIntoView({ block: "nearest" });
  }
}

/** @param {unknown} error of Upload.send */
export function sayFailure(error) {
  if (error instanceof Error && error.name !== "AbortError") say(error.message, true);
}

/**
 * Names the causes for which a browser reports only that the request failed.
 * @param {File[]} files
 */
async function checkFiles(files) {
  const limit = Number(dialog.dataset.limit);
  if (files.reduce((size, file) => size + file.size, 0) > limit) throw new Error(t("The files are larger than the limit of %d MiB.", limit >> 20));
  for (const file of files) {
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(t("“%s” is a folder, or has changed since it was chosen: add its files again.", file.name));
    });
  }
}
