// Shows whether the work is saved, and what to do when it is not.
import { button, element } from "../lib/dom.js";
import { isDenied } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { root } from "./screen.js";
import { hasAccounts, offerSignIn } from "./sign-in.js";

/**
 * @typedef {object} SaveFailure why the waiting changes are not saved
 * @property {boolean} stale someone else saved a change that conflicts with the first
 * @property {boolean} [damaged] the conflict is with damage to the revision that the first was made on
 * @property {boolean} [undoing] the first is an undo or a redo
 * @property {boolean} [replaces] the first replaces the whole project
 * @property {string} [cause]
 * @property {import("../lib/http.js").RequestError} [refusal] an answer that sending again would not change
 * @property {() => void} [download]
 * @property {() => void} proceed
 * @property {() => void} discard
 */

const banner = element("div", { id: "save-trouble", class: "banner", role: "alert", hidden: "" });
root.before(banner);

/** @param {{pending: number, failure: SaveFailure | null, canUndo: boolean, canRedo: boolean}} state */
export function showSaveState({ pending, failure, canUndo, canRedo }) {
  const [state, label] = failure && pending > 0 ? ["failed", t("Not saved")] : pending > 0 ? ["saving", t("Saving…")] : ["saved", t("Saved")];
  document.body.dataset.save = state;
  const badge = document.getElementById("save-state");
  if (badge && badge.textContent !== label) badge.textContent = label;
  document.getElementById("undo")?.setAttribute("aria-disabled", String(!canUndo));
  document.getElementById("redo")?.setAttribute("aria-disabled", String(!canRedo));
  banner.hidden = !failure;
  if (!failure) return;
  const { refusal, download } = failure;
  const [message, proceed] = refusal ? [afterRefusal(refusal, pending), t("Try again")] : advice(failure, pending);
  if (banner.firstChild?.textContent === message) return;
  banner.replaceChildren(element("span", {}, message));
  if (refusal?.status === 401 || (isDenied(refusal) && hasAccounts())) banner.append(button(t("Sign in"), () => offerSignIn(failure.proceed)));
  banner.append(button(proceed, failure.proceed));
  if (download && pending > 0 && !failure.undoing) banner.append(button(t("Download my changes"), download));
  if (pending > 0) banner.append(button(failure.stale && failure.undoing ? t("Skip this step") : t("Discard mine"), failure.discard));
}

/**
 * @param {import("../lib/http.js").RequestError} refusal
 * @param {number} pending
 * @returns {string}
 */
function afterRefusal({ status, code, message }, pending) {
  /** @type {Record<number, string>} */
  const causes = {
    401: t("You are not signed in, or your link no longer works."),
    404: t("The project was deleted, or is no longer shared with you."),
    // A proxy's refusal has no words of ours.
    413: code ? "" : t("The change is too large for the server."),
  };
  const cause = causes[status] || message.replace(/\.?$/, ".");
  return `${cause} ${pending > 0 ? t("Your changes (%d) are kept in this tab, but not saved.", pending) : t("Changes from elsewhere no longer appear here.")}`;
}

/**
 * @param {SaveFailure} failure
 * @param {number} pending
 * @returns {[string, string]} what happened, and the label of the way on
 */
function advice(failure, pending) {
  if (!failure.stale) {
    return [t("%s Your changes (%d) are kept in this tab and will be saved as soon as they can be.", failure.cause ?? "", pending), t("Try now")];
  }
  const cause = failure.cause ? ` ${failure.cause}.` : "";
  if (failure.undoing) return [t("This step conflicts with a later change from elsewhere.") + cause, t("Do it anyway")];
  const message = failure.damaged
    ? `${failure.cause}. ${t("Your changes (%d) are kept in this tab, but not saved.", pending)}`
    : t("The project was changed elsewhere, and you now see that version. Your changes (%d) are kept but not saved.", pending) + cause;
  return [message, failure.replaces ? t("Replace it with mine") : t("Apply mine on top")];
}
