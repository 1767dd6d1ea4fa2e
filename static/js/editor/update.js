// Updates the project from files that are chosen, or dropped anywhere on the editor: a preview, and then one undo step.
import { droppedFiles } from "../home/folders.js";
import { watchLayouts } from "../home/layout.js";
import { closest, element, required } from "../lib/dom.js";
import { request, RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { morph } from "../lib/morph.js";
import { toast, toastError } from "../lib/toast.js";
import { tell } from "./consequences.js";
import { isSaving, step } from "./saving.js";
import { projectURL, refresh, root } from "./screen.js";
import { record } from "./undo.js";

const dialog = /** @type {HTMLDialogElement} */ (required("#import"));
const form = /** @type {HTMLFormElement} */ (required("form", dialog));
const input = /** @type {HTMLInputElement} */ (required("#update-input"));
const confirm = /** @type {HTMLButtonElement} */ (required("#update-confirm"));
const addButton = required("#import-add");
const preview = required("#import-preview");
const status = required("#import-status");
const undo = required("#import-undo");
const corrections = watchLayouts(preview, () => void showPreview());

/** @type {File[]} */
let files = [];
let pending = new AbortController();
/** What the preview on the screen was made of. The server refuses an update if that is no longer so. */
let seen = { base: "", reading: "", id: "" };
/** An update that is on its way cannot be called back, so the dialog waits for its answer. */
let confirming = false;

/**
 * @param {string} text
 * @param {boolean} [failed]
 */
function say(text, failed = false) {
  status.textContent = text;
  status.classList.toggle("error", failed);
}

/**
 * Sends the files with the options, in place of any request that is still under way.
 * @param {string} path
 * @param {Record<string, string>} more for the query
 * @returns {Promise<any>}
 */
async function send(path, more) {
  pending.abort();
  const { signal } = (pending = new AbortController());
  const body = new FormData();
  for (const file of files) body.append(file.name.includes("/") ? "folder" : "files", file);
  const query = new URLSearchParams([...[...new FormData(form)].map(([key, value]) => [key, String(value)]), ...Object.entries(more)]);
  if (!corrections.isEmpty()) query.set("corrections", corrections.text());
  confirm.disabled = true;
  preview.setAttribute("aria-busy", "true");
  try {
    // For these two a browser reports only that the request failed.
    const limit = Number(dialog.dataset.limit);
    if (files.reduce((size, file) => size + file.size, 0) > limit) throw new Error(t("The files are larger than the limit of %d MiB.", limit >> 20));
    for (const file of files) {
      await file.slice(0, 1).arrayBuffer().catch(() => {
        throw new Error(t("“%s” is a folder, or has changed since it was chosen: add its files again.", file.name));
      });
    }
    return await request(`${projectURL}/editor/${path}?${query}`, { body, signal });
  } finally {
    if (!signal.aborted) preview.removeAttribute("aria-busy");
  }
}

/**
 * @param {Record<string, string>} [page] which gains and losses to list
 * @param {string} [warning] stays beside the button
 */
async function showPreview(page = {}, warning = "") {
  say(t("Reading…"));
  try {
    const answer = await send("update/preview", page);
    morph(preview, answer.html);
    const turned = Object.keys(page).length > 0;
    if (turned) preview.querySelector(".rows")?.scrollTo(0, 0);
    if (turned && seen.base !== String(answer.revision)) warning = changedMeanwhile();
    seen = { base: String(answer.revision), reading: answer.reading, id: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    confirm.disabled = !answer.ready;
    if (corrections.isEmpty() && undo === document.activeElement) addButton.focus();
    undo.hidden = corrections.isEmpty();
    say(answer.questions > 0 ? t("Answer the questions marked “?” first: %d left.", answer.questions) : warning, warning !== "");
    if (!dialog.contains(document.activeElement)) required("#import-result").focus();
  } catch (error) {
    if (error instanceof Error && error.name !== "AbortError") say(error.message, true);
  }
}

const changedMeanwhile = () => t("The project was changed meanwhile, and is not updated yet. This is the new preview.");

async function update() {
  if (isSaving()) return say(t("Your last edits are not saved yet. Update the project once they are."), true);
  say(t("Updating…"));
  confirming = preview.inert = true;
  const answer = await send("update", seen).catch((error) => error);
  confirming = preview.inert = false;
  if (answer instanceof RequestError && answer.status === 412) {
    required("#import-result").focus();
    return showPreview({}, changedMeanwhile());
  }
  if (answer instanceof Error) {
    confirm.disabled = false;
    confirm.focus();
    return say(answer.message, true);
  }
  dialog.close();
  if (answer.unchanged) return toast(t("The project already agrees with the file."));
  record(undefined, answer.saved);
  await refresh().catch(toastError);
  tell({ ...answer, notice: answer.notice ?? t("The project is updated.") }, { label: t("Undo"), run: () => step("undo") });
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

/** @param {File[]} wanted */
function setFiles(wanted) {
  if (confirming) return;
  // Corrections go by places, which only adding tables at the end leaves as they were.
  if (files.some((file, i) => file !== wanted[i]) || wanted.slice(files.length).some(({ name }) => /\.ya?ml$/i.test(name))) corrections.clear();
  const first = files.length === 0;
  files = wanted;
  required("#import-files").replaceChildren(...files.map(chipOf));
  dialog.classList.toggle("chosen", files.length > 0);
  if (!dialog.open) dialog.showModal();
  if (files.length === 0) return startAnew();
  if (first) addButton.focus();
  void showPreview();
}

function startAnew() {
  pending.abort();
  preview.replaceChildren();
  confirm.disabled = undo.hidden = true;
  say("");
  required("#update-choose").focus();
}

/**
 * A file takes the place of an earlier one of its name, so that a mended one can be dropped again.
 * @param {File[]} added
 */
function addFiles(added) {
  if (!dialog.open) setFiles([]);
  setFiles([...files.filter((file) => !added.some(({ name }) => name === file.name)), ...added]);
}

root.addEventListener("click", (event) => closest(event, "[data-update]") && setFiles([]));
undo.addEventListener("click", corrections.undo);
dialog.addEventListener("cancel", (event) => confirming && event.preventDefault());
dialog.addEventListener("close", () => confirming || dialog.open || pending.abort());

dialog.addEventListener("click", (event) => {
  if (closest(event, "#import-add, #update-choose")) input.click();
  const link = closest(event, "a[href^='?']");
  if (!link) return;
  event.preventDefault();
  if (link.getAttribute("aria-disabled") !== "true") void showPreview(Object.fromEntries(new URLSearchParams(link.getAttribute("href") ?? "")));
});

input.addEventListener("change", () => {
  addFiles([...(input.files ?? [])]);
  input.value = "";
});

form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLElement && target.matches("[name]")) void showPreview();
});

form.addEventListener("submit", (event) => {
  if (event.submitter === confirm || confirming) event.preventDefault();
  if (event.submitter === confirm) void update();
});

/** Another dialog is a question that is waiting for its answer. */
const mayDrop = () => document.querySelector("dialog[open]:not(#import)") === null;

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", mayDrop());
});

document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));

document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  if (mayDrop()) addFiles(await droppedFiles(event.dataTransfer, new RegExp(dialog.dataset.inputs ?? "", "i")));
});
