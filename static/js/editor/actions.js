// Gives the server's HTML its behaviour:
//   <a href="?…">            shows another screen in place
//   <form data-go>           puts its fields in the query; data-go="reset" then empties them
//   <button data-edits>      saves these edits, then shows data-select; data-rename then offers its name for typing over
//   <form data-edit>         saves this edit, completed by its fields; data-closes names a key that then leaves the query
//   <form data-auto>         is sent when a field changes; data-live, at each key
//   <button data-another>    adds a copy of the field before it
//   <button data-drop>       sends its form without its own list item
//   <input data-list>        takes pasted lines, each as a value of its own
//   <textarea data-line>     is one line that wraps
//   <button data-restore>    restores a revision
//   <button data-dialog>     opens the dialog of that id
import { closest, element } from "../lib/dom.js";
import { toastError } from "../lib/toast.js";
import { edit, save } from "./saving.js";
import { changed, go, openDialog, query, root } from "./screen.js";
import { nothingSelected } from "./selection.js";

root.addEventListener("click", async (event) => {
  const link = closest(event, "a[href^='?']");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    const next = new URLSearchParams(link.getAttribute("href") ?? "");
    rememberView();
    return go(link.closest("#views") ? withViewQuery(next) : next);
  }
  const { edits, select, restore, dialog, another, rename, drop } = closest(event, "button")?.dataset ?? {};
  if (edits) {
    closest(event, "button")?.closest("dialog")?.close();
    const saved = await edit(JSON.parse(edits), JSON.parse(select ?? "{}"));
    if (saved && rename !== undefined) selectName();
  }
  if (restore) {
    const { error } = await save({ restore: Number(restore), select: { from: null, to: null } });
    if (error) toastError(error);
  }
  if (dialog) await openDialog(dialog);
  if (another !== undefined) addField(/** @type {HTMLElement} */ (closest(event, "button")));
  if (drop !== undefined) dropItem(/** @type {HTMLButtonElement} */ (closest(event, "button")));
});

function selectName() {
  const name = /** @type {HTMLTextAreaElement | null} */ (root.querySelector("#inspector textarea[data-line]"));
  name?.focus();
  name?.select();
}

/** @param {HTMLButtonElement} button */
function dropItem(button) {
  const { form } = button;
  button.closest("li")?.remove();
  /** @type {HTMLElement | null | undefined} */ (form?.querySelector("[data-list]"))?.focus();
  form?.requestSubmit();
}

// A field of one line would join the lines that are pasted into it.
root.addEventListener("paste", (event) => {
  const field = closest(event, "input[data-list]");
  const text = event.clipboardData?.getData("text") ?? "";
  if (!(field instanceof HTMLInputElement) || !text.includes("\n")) return;
  event.preventDefault();
  void go(changed({ [field.name]: [...query().getAll(field.name), ...text.split(/\r?\n/)] }));
});

/** @type {Map<string, [string, string][]>} the part of the query that is each view's own, as it was left */
const viewQueries = new Map();

function rememberView() {
  const shared = new URLSearchParams(root.querySelector("#views a")?.getAttribute("href") ?? "");
  viewQueries.set(root.dataset.view ?? "", [...query()].filter(([key]) => !shared.has(key) && !(key in nothingSelected)));
}

/**
 * @param {URLSearchParams} next the query of a tab, which has only what all views share
 * @returns {URLSearchParams} it, with what the view showed when it was left
 */
function withViewQuery(next) {
  const own = (viewQueries.get(next.get("view") ?? "") ?? []).filter(([key]) => !next.has(key));
  return new URLSearchParams([...next, ...own]);
}

/** @param {HTMLElement} button */
function addField(button) {
  const field = /** @type {HTMLInputElement} */ (button.previousElementSibling?.cloneNode());
  Object.assign(field, { value: "", required: false }).dataset.local = "";
  button.before(field);
  field.form?.addEventListener("reset", () => field.remove(), { once: true });
  field.focus();
}

root.addEventListener("keydown", (event) => {
  const line = closest(event, "textarea[data-line]");
  if (event.key !== "Enter" || !(line instanceof HTMLTextAreaElement)) return;
  event.preventDefault();
  line.form?.requestSubmit();
});

let typingTimer = 0;

root.addEventListener("input", (event) => {
  const form = closest(event, "form[data-live]");
  if (!(form instanceof HTMLFormElement)) return;
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(() => form.isConnected && form.requestSubmit(), 150);
});

root.addEventListener("change", (event) => {
  const form = closest(event, "form[data-auto]");
  if (form instanceof HTMLFormElement) form.requestSubmit();
});

/** @type {WeakMap<HTMLInputElement, string>} the text that each field last put in the query */
const sentTexts = new WeakMap();

// A later step may take a text out of the query before any screen has shown it, and then morph sees no change to make.
document.addEventListener("screen", () => {
  for (const field of root.querySelectorAll("input")) {
    if (sentTexts.get(field) !== field.value || query().getAll(field.name).includes(field.value)) continue;
    sentTexts.delete(field);
    field.value = field.defaultValue;
  }
});

root.addEventListener("submit", async (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (form.dataset.go === undefined && !form.dataset.edit) return;
  event.preventDefault();
  if (form.dataset.edit) return submitEdit(form);
  const fields = new FormData(form, event.submitter);
  const names = [...form.querySelectorAll("[name]")].map((field) => field.getAttribute("name") ?? "");
  for (const field of form.querySelectorAll("input")) {
    if (field.name && field.value && ["text", "search"].includes(field.type)) sentTexts.set(field, field.value);
  }
  const next = changed(Object.fromEntries(names.map((name) => [name, fields.getAll(name).map(String)])));
  if (form.dataset.go !== "reset") return go(next);
  if (form.querySelector("[data-list]")) return addToList(form, next);
  await go(next);
  form.reset();
});

/**
 * Frees the field for the next item at once. Until the screen lists the item, a hidden field keeps it.
 * @param {HTMLFormElement} form
 * @param {URLSearchParams} next
 */
function addToList(form, next) {
  const field = /** @type {HTMLInputElement} */ (form.querySelector("[data-list]"));
  field.before(element("input", { type: "hidden", name: field.name, value: field.value }));
  field.value = "";
  return go(next);
}

/** @type {WeakMap<HTMLFormElement, string>} Enter in a field sends a form twice: as a change, and as itself. */
const submitting = new WeakMap();

/** @param {HTMLFormElement} form */
async function submitEdit(form) {
  const made = JSON.parse(form.dataset.edit ?? "{}");
  for (const field of form.querySelectorAll("[name]")) fill(made, /** @type {HTMLInputElement} */ (field));
  const sent = JSON.stringify(made);
  if (submitting.get(form) === sent) return;
  submitting.set(form, sent);
  // data-select names the key of the query that follows the new name.
  const key = form.dataset.select;
  const select = key ? { ...nothingSelected, ask: null, [key]: cleanName(made.to ?? made.name) } : {};
  if (form.dataset.closes) Object.assign(select, { [form.dataset.closes]: null });
  // A field that adds names is free for the next at once, and gets a refused one back.
  const adder = /** @type {HTMLInputElement | null} */ (form.querySelector(".adder"));
  const name = adder?.value ?? "";
  if (adder) form.reset();
  const typed = JSON.stringify([...new FormData(form)]);
  const saved = await edit([made], select);
  submitting.delete(form);
  if (typed !== JSON.stringify([...new FormData(form)])) return;
  if (saved) form.reset();
  else if (adder) adder.value = name;
  else if (form.dataset.auto !== undefined && form.querySelector("select")) form.reset();
  else if (form.querySelector("[data-line], input.inline")) revertOnLeaving(form);
}

/**
 * A refused name can be mended while it has the focus. After that it must not pass for the real one.
 * @param {HTMLFormElement} form
 */
function revertOnLeaving(form) {
  if (!form.contains(document.activeElement)) return form.reset();
  form.addEventListener("focusout", () => setTimeout(() => submitting.has(form) || form.reset()), { once: true });
}

/**
 * @param {string} name
 * @returns {string} the name as the server will store it
 */
export const cleanName = (name) => name.trim().normalize("NFC");

/**
 * Puts a field's value at the place that its name gives, such as "constraint.roles[]".
 * @param {Record<string, any>} made
 * @param {HTMLInputElement} field
 */
function fill(made, field) {
  const path = field.name.split(".");
  const key = /** @type {string} */ (path.pop());
  const holder = path.reduce((outer, step) => (outer[step] ??= {}), made);
  if (key.endsWith("[]")) {
    const list = (holder[key.slice(0, -2)] ??= []);
    if (field.value.trim() !== "" && !list.includes(field.value)) list.push(field.value);
  } else if (field.type === "checkbox") holder[key] = field.checked;
  else if (field.type === "number" || "json" in field.dataset) holder[key] = field.type === "number" ? field.valueAsNumber : JSON.parse(field.value);
  else holder[key] = field.value;
}
