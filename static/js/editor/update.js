// Updates the project from files that are chosen, or dropped anywhere on the editor: a preview, and then one undo step.
import { closest, required } from "../lib/dom.js";
import { RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { morph } from "../lib/morph.js";
import { toast, toastError } from "../lib/toast.js";
import { addButton, dialog, form, isEditsFile, preview, say, sayFailure, Upload } from "../transfer/upload.js";
import { tell } from "./consequences.js";
import { readEdits } from "./edits-file.js";
import { isSaving, save, step } from "./saving.js";
import { projectURL, refresh, root } from "./screen.js";
import { record } from "./undo.js";

/** What the preview on the screen was made of. The server refuses an update if that is no longer so. */
let seen = { base: "", reading: "", id: "" };
/** An update that is on its way cannot be called back, so the dialog waits for its answer. */
let confirming = false;

/** A file of unsaved changes needs no preview: it is saved as its author's edits would have been. */
class EditorUpload extends Upload {
  /** @param {File[]} added */
  add(added) {
    if (added.length !== 1 || !isEditsFile(added[0])) super.add(added);
    else if (isOpenToFiles()) makeEdits(added[0]).catch(toastError);
  }
}

// Another dialog is a question that is waiting for its answer.
const isOpenToFiles = () => !confirming && document.querySelector("dialog[open]:not(#import)") === null;

const confirm = /** @type {HTMLButtonElement} */ (required("#update-confirm"));
const upload = new EditorUpload({
  input: /** @type {HTMLInputElement} */ (required("#update-input")),
  confirm,
  arrange,
  read: () => showPreview(),
  highlight: (over) => document.body.classList.toggle("dropping", over),
  isOpenToFiles,
});

/** @param {File} file */
async function makeEdits(file) {
  dialog.close();
  const changes = await readEdits(file);
  if (changes[0].base !== undefined) return saveAll(changes);
  toast(t("These changes were made in another project."), { question: true, action: { label: t("Make them here"), run: () => saveAll(changes).catch(toastError) } });
}

/** @param {import("./saving.js").Change[]} changes */
async function saveAll(changes) {
  for (const change of changes) {
    const { saved, error } = await save(change);
    if (error) throw error;
    if (!saved) return;
  }
}

/** @param {number} count */
function arrange(count) {
  const first = !dialog.open || !dialog.classList.contains("chosen");
  dialog.classList.toggle("chosen", count > 0);
  if (!dialog.open) dialog.showModal();
  if (count === 0) required("#update-choose").focus();
  else if (first) addButton.focus();
}

/**
 * @param {Record<string, string>} [page] which gains and losses to list
 * @param {string} [warning] stays beside the button
 */
async function showPreview(page = {}, warning = "") {
  say(t("Reading…"));
  const answer = await upload.send(`${projectURL}/editor/update/preview`, page).catch(sayFailure);
  if (!answer) return;
  morph(preview, answer.html);
  const turned = Object.keys(page).length > 0;
  if (turned) preview.querySelector(".rows")?.scrollTo(0, 0);
  if (turned && seen.base !== String(answer.revision)) warning = changedMeanwhile();
  seen = { base: String(answer.revision), reading: answer.reading, id: crypto.getRandomValues(new Uint32Array(4)).join("-") };
  upload.settle(answer, warning);
  if (!dialog.contains(document.activeElement)) required("#import-result").focus();
}

const changedMeanwhile = () => t("The project was changed meanwhile, and is not updated yet. This is the new preview.");

async function update() {
  if (isSaving()) return say(t("Your last edits are not saved yet. Update the project once they are."), true);
  say(t("Updating…"));
  confirming = preview.inert = true;
  const answer = await upload.send(`${projectURL}/editor/update`, seen).catch((error) => error);
  confirming = preview.inert = false;
  if (answer instanceof RequestError && answer.status === 412) {
    required("#import-result").focus();
    return showPreview({}, changedMeanwhile());
  }
  if (answer instanceof Error) {
    confirm.disabled = false;
    confirm.focus();
    return sayFailure(answer);
  }
  dialog.close();
  if (answer.unchanged) return toast(t("The project already agrees with the file."));
  record(undefined, answer.saved);
  await refresh().catch(toastError);
  tell({ ...answer, notice: answer.notice ?? t("The project is updated.") }, { label: t("Undo"), run: () => step("undo") });
}

root.addEventListener("click", (event) => closest(event, "[data-update]") && upload.set([]));
dialog.addEventListener("cancel", (event) => confirming && event.preventDefault());

dialog.addEventListener("click", (event) => {
  if (closest(event, "#update-choose")) addButton.click();
  const link = closest(event, "a[href^='?']");
  if (!link) return;
  event.preventDefault();
  if (link.getAttribute("aria-disabled") !== "true") void showPreview(Object.fromEntries(new URLSearchParams(link.getAttribute("href") ?? "")));
});

form.addEventListener("submit", (event) => {
  if (event.submitter === confirm || confirming) event.preventDefault();
  if (event.submitter === confirm) void update();
});
