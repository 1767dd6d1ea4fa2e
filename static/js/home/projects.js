// Opens the dialogs that rename a project or delete it for good.
import { closest, required } from "../lib/dom.js";

document.addEventListener("click", (event) => {
  const opener = closest(event, "[data-dialog]");
  if (!opener) return;
  const { dialog: id, action = "", name = "" } = opener.dataset;
  const dialog = /** @type {HTMLDialogElement} */ (required(`#${id}`));
  required("form", dialog).setAttribute("action", action);
  dialog.querySelector("[data-name]")?.replaceChildren(name);
  // The menu closes, so the focus must come back to its button.
  opener.closest(".menu")?.querySelector("summary")?.focus();
  dialog.showModal();
  const field = dialog.querySelector("input");
  if (field) {
    field.value = name;
    field.select();
  }
});
