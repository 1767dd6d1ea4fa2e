// Says what a change does: in a dialog before a grave one is made, and in a notice after any.
import { t } from "../lib/i18n.js";
import { toast } from "../lib/toast.js";
import { go } from "./screen.js";

/**
 * @param {string} html the server's dialog
 * @returns {Promise<boolean>} whether the author wants the change anyway
 */
export function askConsent(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const dialog = /** @type {HTMLDialogElement} */ (template.content.firstElementChild);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/**
 * @param {{notice: string, saved: number, differs?: string}} answer
 * @param {import("../lib/toast.js").Action} back what takes the change back
 */
export function tell({ notice, saved, differs }, back) {
  const all = { label: t("See all"), run: () => go(new URLSearchParams({ view: "history", to: String(saved), by: differs ?? "" })) };
  toast(notice, { actions: differs ? [all, back] : [back], fleeting: true });
}
