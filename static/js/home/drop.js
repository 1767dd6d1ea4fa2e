// Previews the files that are chosen, or dropped or pasted anywhere on the page, and then makes a project of them.
import { download, isTyping, required } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { morph } from "../lib/morph.js";
import { toast } from "../lib/toast.js";
import { dialog, form, isEditsFile, preview, say, sayFailure, Upload } from "../transfer/upload.js";

const zone = required(".drop-zone");
const create = /** @type {HTMLButtonElement} */ (required("#import-create"));
const mine = required("#import-mine");
const saveLayout = required("#import-layout");

class HomeUpload extends Upload {
  /** @param {File[]} added */
  add(added) {
    if (added.length !== 1 || !isEditsFile(added[0])) super.add(added);
    else toast(t("This file holds unsaved changes, not a project. Open the project that they were made in, and drop it there."));
  }
}

const upload = new HomeUpload({
  input: /** @type {HTMLInputElement} */ (required("input", zone)),
  confirm: create,
  arrange,
  read: () => read().catch(sayFailure),
  highlight: (over) => zone.classList.toggle("over", over),
});

/** The text of the layout that is shown, if the files are tables. */
let layout = "";
/** @type {string | undefined} the project's name, once someone has typed it */
let typedName;

/** @param {number} count */
function arrange(count) {
  if (count === 0) return dialog.close();
  if (dialog.open) return;
  typedName = undefined;
  saveLayout.hidden = mine.hidden = true;
  dialog.showModal();
}

async function read() {
  say(t("Reading…"));
  const answer = await upload.send("/import/preview");
  morph(preview, answer.html);
  if (typedName !== undefined) form.project.value = typedName;
  ({ layout } = answer);
  saveLayout.hidden = !layout;
  mine.hidden = !answer.mine;
  upload.settle(answer);
}

form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.name === "project") typedName = target.value;
});

saveLayout.addEventListener("click", () => download("layout.yaml", layout));

form.addEventListener("submit", async (event) => {
  if (event.submitter !== create && event.submitter !== mine) return;
  event.preventDefault();
  if (create.disabled) return;
  const view = event.submitter === mine ? "?view=mine" : "";
  say(t("Creating the project…"));
  try {
    const made = await upload.send("/import");
    location.assign(`/projects/${made.id}${view}`);
  } catch (error) {
    sayFailure(error);
    create.disabled = preview.hasAttribute("aria-busy");
  }
});

document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (isTyping(event) || document.querySelector("dialog[open]") || !text.trim().includes("\n")) return;
  event.preventDefault();
  upload.add([new File([text], `${t("Pasted")}.txt`)]);
});

// Going back may bring the page up as it was left.
window.addEventListener("pageshow", ({ persisted }) => persisted && dialog.close());
