// Saves, opens, edits and downloads scenarios.
import { changed, go, projectURL, query, refresh, root } from "../editor/screen.js";
import { closest, download, required } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { toast, toastError } from "../lib/toast.js";
import { replaceScript } from "./actions.js";
import { view } from "./steps.js";

const scriptField = () => /** @type {HTMLTextAreaElement} */ (required("#sim-script"));

/**
 * Saves a scenario, or deletes it when there is no script.
 * @param {string} name
 * @param {string} [script]
 * @returns {Promise<{name: string, former: string}>} the name as stored, and the script that it had
 */
function store(name, script) {
  const url = `${projectURL}/scenarios?${new URLSearchParams({ name })}`;
  return request(url, script === undefined ? { method: "DELETE" } : { method: "PUT", body: { script } });
}

/**
 * @param {string} message
 * @param {string} name
 * @param {string} former
 */
function offerUndo(message, name, former) {
  toast(message, { action: { label: t("Undo"), run: () => void store(name, former).then(refresh).catch(toastError) } });
}

/** @param {HTMLFormElement} form */
async function save(form) {
  const script = scriptField().defaultValue;
  const { name, former } = await store(String(new FormData(form).get("name")), script);
  form.closest("dialog")?.close();
  if (former && former !== script) offerUndo(t("The scenario “%s” is saved in place of its earlier version.", name), name, former);
  else toast(t("The scenario “%s” is saved.", name));
  await go(changed({ scenario: name, script: null }));
}

/** What is on the screen stays there, as a script that is not saved. */
async function deleteSaved() {
  const script = scriptField().defaultValue;
  const { name, former } = await store(query().get("scenario") ?? "");
  offerUndo(t("The scenario “%s” is deleted.", name), name, former);
  await go(changed({ scenario: null, script }));
}

/** @param {HTMLFormElement} form */
async function useText(form) {
  const field = scriptField();
  const limit = Number(field.dataset.limit);
  if (new Blob([field.value]).size > limit) {
    field.setCustomValidity(t("the script is larger than the limit of %d KiB", limit / 1024));
    field.reportValidity();
    return field.setCustomValidity("");
  }
  await go(changed({ script: field.value, play: null, ...(field.value === "" && { scenario: null }) }));
  if (!form.querySelector(".notice")) form.closest("dialog")?.close();
}

root.addEventListener("submit", (event) => {
  const form = closest(event, "#sim-save form, #sim-text form");
  if (!(form instanceof HTMLFormElement) || event.submitter?.hasAttribute("formnovalidate")) return;
  event.preventDefault();
  (form.closest("#sim-save") ? save(form) : useText(form)).catch(toastError);
});

root.addEventListener("click", (event) => {
  const data = (view() && closest(event, "#simulate button")?.dataset) ?? {};
  if (data.open !== undefined) void replaceScript({ scenario: data.open }, t("The scenario is replaced."));
  if (data.download) download(data.download, scriptField().defaultValue);
  if ("delete" in data) deleteSaved().catch(toastError);
});
