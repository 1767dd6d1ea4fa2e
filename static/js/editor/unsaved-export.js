// An export or a copy is made by the server, so it lacks the changes that could not be saved. This says so first.
import { closest } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toast } from "../lib/toast.js";
import { stuckChanges } from "./saving.js";
import { root } from "./screen.js";

let insisting = false;

/** @param {HTMLElement} control */
function insist(control) {
  insisting = true;
  control.click();
  insisting = false;
}

root.addEventListener("click", (event) => {
  const [control, failure] = [closest(event, "#export a, #take-copy"), stuckChanges()];
  if (!control || !failure || insisting) return;
  event.preventDefault();
  event.stopPropagation();
  root.querySelector("#export")?.removeAttribute("open");
  const actions = failure.download ? [{ label: t("Download my changes"), run: failure.download }] : [];
  // The page of the refusal would take the place of the only one that has the changes.
  if ([401, 404].includes(failure.refusal?.status ?? 0)) return toast(t("The server no longer gives you this project."), { actions, question: true });
  toast(t("This will lack your changes that are not saved."), { actions: [...actions, { label: t("Do it anyway"), run: () => insist(control) }], question: true });
}, true);
