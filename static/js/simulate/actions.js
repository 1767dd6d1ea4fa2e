// Changes the script. <button data-act> holds a change; the server completes it from the forms' fields in the
// address, and answers with the new script and step.
import { changed, go, projectURL, query, root } from "../editor/screen.js";
import { closest } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { toast, toastError } from "../lib/toast.js";
import { view } from "./steps.js";

/**
 * Shows another script, with a way back to one that is not saved.
 * @param {import("../editor/screen.js").Changes} changes
 * @param {string} message
 * @returns {Promise<void>}
 */
export function replaceScript(changes, message) {
  const before = query();
  const back = { script: before.get("script"), scenario: before.get("scenario"), step: before.get("step") };
  if (back.script) toast(message, { action: { label: t("Undo"), run: () => void (view() && go(changed(back))) } });
  return go(changed({ script: null, scenario: null, step: null, play: null, ...changes }));
}

/** @param {{tour?: boolean, remove?: number}} change */
async function act(change) {
  /** @type {{script: string, step: number}} */
  const { script, step } = await request(`${projectURL}/simulate${location.search}`, { body: change });
  if (!view()) return;
  // The name of a new object is used up. With no script left, a scenario's name would bring the saved one back.
  const spent = Object.fromEntries([...query().keys()].filter((key) => key.startsWith("new-")).map((key) => [key, null]));
  const next = { ...spent, script, step: String(step), play: null, scenario: script && !change.tour ? query().get("scenario") : null };
  await (change.tour ? replaceScript(next, t("The scenario is replaced.")) : go(changed(next)));
}

/** Each action starts from the script that the one before it left. */
let queue = Promise.resolve();
let waiting = 0;

root.addEventListener("click", (event) => {
  const button = closest(event, "#simulate button[data-act]");
  if (!button) return;
  const change = JSON.parse(button.dataset.act ?? "");
  // A statement is removed by its number, which an action under way may shift.
  if ("remove" in change && waiting > 0) return;
  waiting++;
  queue = queue.then(() => act(change)).catch(toastError).finally(() => waiting--);
});
