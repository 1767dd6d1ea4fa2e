// Previews the files that are chosen, or dropped anywhere on the page, and then makes a project of them.
import { element, required } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { morph } from "../lib/morph.js";
import { droppedFiles } from "./folders.js";
import { watchLayouts } from "./layout.js";

const zone = required(".drop-zone");
const input = /** @type {HTMLInputElement} */ (required("input", zone));
const dialog = /** @type {HTMLDialogElement} */ (required("#import"));
const form = /** @type {HTMLFormElement} */ (required("form", dialog));
const create = /** @type {HTMLButtonElement} */ (required("#import-create"));
const addButton = required("#import-add");
const preview = required("#import-preview");
const status = required("#import-status");
const undo = required("#import-undo");
const download = required("#import-layout");
const corrections = watchLayouts(preview, () => void refresh());

/** @type {File[]} */
let files = [];
let pending = new AbortController();
/** The text of the layout that is shown, if the files are tables. */
let layout = "";
/** @type {string | undefined} the project's name, once someone has typed it */
let typedName;

/**
 * Sends the files with the options, in place of any request that is still under way.
 * @param {string} path
 * @param {string} doing what to say meanwhile
 * @returns {Promise<any>} nothing when it failed or was replaced
 */
async function send(path, doing) {
  pending.abort();
  const { signal } = (pending = new AbortController());
  const body = new FormData();
  for (const file of files) body.append(file.name.includes("/") ? "folder" : "files", file);
  const query = new URLSearchParams([...new FormData(form)].map(([key, value]) => [key, String(value)]));
  if (!corrections.isEmpty()) query.set("corrections", corrections.text());
  create.disabled = true;
  preview.setAttribute("aria-busy", "true");
  say(doing);
  try {
    await checkFiles();
    const answer = await request(`${path}?${query}`, { body, signal });
    say("");
    return answer;
  } catch (error) {
    if (!signal.aborted) say(/** @type {Error} */ (error).message, true);
    return undefined;
  } finally {
    if (!signal.aborted) preview.removeAttribute("aria-busy");
  }
}

/** Names the causes for which a browser reports only that the request failed. */
async function checkFiles() {
  const limit = Number(dialog.dataset.limit);
  if (files.reduce((size, file) => size + file.size, 0) > limit) throw new Error(t("The files are larger than the limit of %d MiB.", limit >> 20));
  for (const file of files) {
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(t("“%s” is a folder, or has changed since it was chosen: add its files again.", file.name));
    });
  }
}

/**
 * @param {string} text
 * @param {boolean} [failed]
 */
function say(text, failed = false) {
  status.textContent = text;
  status.classList.toggle("error", failed);
}

async function refresh() {
  const answer = await send("/import/preview", t("Reading…"));
  if (!answer) return;
  morph(preview, answer.html);
  if (typedName !== undefined) form.project.value = typedName;
  create.disabled = !answer.ready;
  ({ layout } = answer);
  download.hidden = !layout;
  if (corrections.isEmpty() && undo === document.activeElement) download.focus();
  undo.hidden = corrections.isEmpty();
  if (answer.questions > 0) say(t("Answer the questions marked “?” first: %d left.", answer.questions));
  if (!preview.querySelector(".layout :focus")) preview.querySelector(".layout-question")?.scrollIntoView({ block: "nearest" });
}

/** @param {File[]} wanted */
function setFiles(wanted) {
  // Corrections go by places, which only adding tables at the end leaves as they were.
  if (!dialog.open || files.some((file, i) => file !== wanted[i]) || wanted.slice(files.length).some(({ name }) => /\.ya?ml$/i.test(name))) corrections.clear();
  files = wanted;
  if (files.length === 0) return dialog.close();
  required("#import-files").replaceChildren(...files.map(chipOf));
  if (!dialog.open) {
    typedName = undefined;
    undo.hidden = download.hidden = true;
    preview.replaceChildren();
    dialog.showModal();
  }
  void refresh();
}

/** @param {File} file */
function chipOf(file) {
  const remove = element("button", { type: "button", "aria-label": t("Remove “%s”", file.name) }, "×");
  remove.addEventListener("click", () => {
    addButton.focus();
    setFiles(files.filter((other) => other !== file));
  });
  return element("li", { class: "chip" }, file.name, remove);
}

/**
 * A file takes the place of an earlier one of its name, so that a mended one can be dropped again.
 * @param {File[]} added
 */
function addFiles(added) {
  const kept = dialog.open ? files.filter((file) => !added.some(({ name }) => name === file.name)) : [];
  setFiles([...kept, ...added]);
}

input.addEventListener("change", () => {
  addFiles([...(input.files ?? [])]);
  input.value = "";
});

addButton.addEventListener("click", () => input.click());
dialog.addEventListener("close", () => pending.abort());

form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLElement && target.matches("[name]:not([name=project])")) void refresh();
});

form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.name === "project") typedName = target.value;
});

undo.addEventListener("click", corrections.undo);

dialog.addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.code !== "KeyZ" || typing) return;
  event.preventDefault();
  corrections.undo();
});

download.addEventListener("click", () => {
  const href = URL.createObjectURL(new Blob([layout], { type: "application/yaml" }));
  element("a", { href, download: "layout.yaml" }).click();
  URL.revokeObjectURL(href);
});

form.addEventListener("submit", async (event) => {
  if (event.submitter !== create) return;
  event.preventDefault();
  const made = await send("/import", t("Creating the project…"));
  if (made) location.assign(`/projects/${made.id}`);
  else create.disabled = preview.hasAttribute("aria-busy");
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  zone.classList.add("over");
});

document.addEventListener("dragleave", () => zone.classList.remove("over"));

document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  zone.classList.remove("over");
  addFiles(await droppedFiles(event.dataTransfer, new RegExp(dialog.dataset.inputs ?? "", "i")));
});

// Going back may bring the page up as it was left.
window.addEventListener("pageshow", ({ persisted }) => persisted && dialog.close());
