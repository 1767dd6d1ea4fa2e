// Saves changes one at a time, in order. A change leaves the queue only when it is on disk, refused, or given up by its author.
import { isDenied, request, RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { dismissToast, toast, toastError } from "../lib/toast.js";
import { askConsent, tell } from "./consequences.js";
import { downloadChanges } from "./edits-file.js";
import { showSaveState } from "./save-state.js";
import { canEdit, changed, projectURL, refresh, remember, root, screenQuery, show, shownRevision } from "./screen.js";
import { keep, recall } from "./storage.js";
import { record, skip, target } from "./undo.js";

/** @typedef {Record<string, unknown>} Edit one edit of a policy, as rbac.Edit */
/**
 * @typedef {object} Change
 * @property {Edit[]} [edits]
 * @property {string} [text] the whole project as text
 * @property {string} [mine] the query of the view "Find roles", whose proposal is accepted
 * @property {number} [restore] a revision to go back to
 * @property {import("./undo.js").Direction} [direction]
 * @property {number} [base] the revision that the change was made on, if not the newest seen
 * @property {import("./screen.js").Changes} [select] what to show once it is saved
 * @property {string} [consent] names the consequences that its author has agreed to
 * @property {boolean} [asking] its author is being asked
 * @property {boolean} [prevail] an undo goes on despite a conflict
 * @property {boolean} [sawWhole] its author's page told of no damage
 * @property {string} [id] lets the server know a change that is sent twice
 */
/** @typedef {{saved: boolean, error?: RequestError}} Outcome */

/** @type {{base: number, own?: number[], queue: Change[]}} the queue was made on base and on this tab's own saves since, without anyone else's */
const work = recall("unsaved") ?? { base: 0, queue: [] };
// To leave the page is to answer no.
work.queue = work.queue.filter((change) => !change.asking);
/** @type {Map<Change, (outcome: Outcome) => void>} */
const waiting = new Map();
/** @type {import("./save-state.js").SaveFailure | null} */
let failure = null;
let sending = false;
let retryTimer = 0;
/** How often in a row the server has taken the first change, and failed at it. */
let faults = 0;
const maxFaults = 3;

/**
 * Saves a change as one undo step.
 * @param {Change} change
 * @returns {Promise<Outcome>}
 */
export function save(change) {
  if (!canEdit()) {
    toast(t("You can look at this project, but not change it."));
    return Promise.resolve({ saved: false });
  }
  change.id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  change.sawWhole = !document.getElementById("damage");
  work.queue.push(change);
  const outcome = new Promise((resolve) => waiting.set(change, resolve));
  void send();
  return outcome;
}

/**
 * Saves edits of the policy as one undo step, and says so if they are refused.
 * @param {Edit[]} edits
 * @param {import("./screen.js").Changes} [select]
 * @returns {Promise<boolean>} whether they were saved
 */
export async function edit(edits, select) {
  const { saved, error } = await save({ edits, select });
  if (error) toastError(error);
  return saved;
}

/** @returns {boolean} whether some change is not on disk yet */
export const isSaving = () => work.queue.length > 0;

/** @returns {boolean} whether the server denies this tab the project, so that nothing should ask it unbidden */
export const isShutOut = () => isDenied(failure?.refusal);

function report() {
  keep("unsaved", work);
  showSaveState({
    pending: work.queue.length,
    failure,
    canUndo: isSaving() || target("undo") !== undefined,
    canRedo: target("redo") !== undefined,
  });
}

async function send() {
  report();
  if (sending || failure?.stale || failure?.refusal) return;
  sending = true;
  clearTimeout(retryTimer);
  while (isSaving() && (await sendFirst())) report();
  sending = false;
  report();
}

/** @returns {Promise<boolean>} whether the queue may go on */
async function sendFirst() {
  const change = work.queue[0];
  const { id, edits, text, mine, restore, consent, prevail, direction, sawWhole } = change;
  const revert = direction && target(direction);
  if (direction && !revert) return finish({ saved: false });
  const seen = change.base ? { base: change.base } : { base: work.base, own: work.own };
  const before = location.search;
  // The answer brings the cells in sight along, which saves each grid a request of its own.
  const grids = [.../** @type {NodeListOf<import("../grid/grid.js").Grid>} */ (root.querySelectorAll("rw-grid"))].flatMap((grid) => grid.order?.() ?? []);
  try {
    const body = { id, ...seen, edits, text, mine, restore, revert, prevail, consent, sawWhole, merge: true, ask: true, grids: grids.map(({ query }) => query) };
    const answer = await request(`${projectURL}/editor/edits?${screenQuery(change.select ?? {})}`, { body });
    if (answer.question) {
      change.asking = true;
      report();
      if (!(await askConsent(answer.question))) return finish({ saved: false }, redrawAsSaved);
      Object.assign(change, { consent: answer.consent, asking: false });
      return true;
    }
    noteSaved(direction, answer);
    dismissToast();
    return finish({ saved: true }, () => {
      if (location.search === before) {
        remember(changed(change.select ?? {}));
        rest(answer.revision);
        grids.forEach((grid, i) => grid.deliver(answer.grids?.[i]));
        show(answer);
      } else refresh().catch(toastError);
      const undone = direction === "undo";
      if (answer.notice) tell(answer, { label: undone ? t("Redo") : t("Undo"), run: () => step(undone ? "redo" : "undo") });
      else if (direction && answer.unchanged) toast(t("That step was already taken back elsewhere."));
    });
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    if ([400, 409, 422].includes(error.status)) {
      if (direction) skip(direction);
      return finish({ saved: false, error }, redrawAsSaved);
    }
    if (error.status === 412) await meetConflict(error);
    else if (mayPass(error)) waitForServer(error);
    else meetRefusal(error);
    return false;
  }
}

/** @param {import("./undo.js").Direction} direction */
export async function step(direction) {
  const { error } = await save({ direction });
  if (error) toastError(error);
}

/** Makes the views drop what they showed ahead of the server. */
const redrawAsSaved = () => document.dispatchEvent(new Event("screen"));

/**
 * @param {import("./undo.js").Direction | undefined} direction
 * @param {{saved: number, unchanged?: boolean}} answer
 */
function noteSaved(direction, { saved, unchanged }) {
  if (unchanged) return direction && skip(direction);
  record(direction, saved);
  if (saved === work.base + 1) work.base = saved;
  else if (saved > work.base) (work.own ??= []).push(saved);
}

/** @param {number} revision what later changes are made on, unless some that are waiting were made on less */
function rest(revision) {
  if (!isSaving()) Object.assign(work, { base: revision, own: [] });
}

/**
 * @param {Outcome} outcome of the first change
 * @param {() => void} [redraw]
 * @returns {true}
 */
function finish(outcome, redraw) {
  const change = /** @type {Change} */ (work.queue.shift());
  if (failure && outcome.saved) toast(t("Your changes are saved now."));
  faults = 0;
  setFailure(null);
  redraw?.();
  const resolve = waiting.get(change);
  waiting.delete(change);
  if (resolve) resolve(outcome);
  else if (outcome.error) toastError(outcome.error);
  return true;
}

/** @param {import("./save-state.js").SaveFailure | null} next is told, by the event "access" on the document, if it shuts the tab out or lets it in */
function setFailure(next) {
  const before = isShutOut();
  failure = next;
  if (isShutOut() !== before) document.dispatchEvent(new Event("access"));
}

/**
 * @param {RequestError} error
 * @returns {boolean} whether the same change may yet be saved if it is only sent again
 */
function mayPass({ status, code }) {
  if (code === "internal" || code === "timeout") return ++faults < maxFaults;
  return code !== "quota" && ([0, 408, 429].includes(status) || status >= 500);
}

/** @returns {number} the newest revision that this tab has seen or saved */
const newestKnown = () => Math.max(work.base, ...(work.own ?? []));

const download = () => downloadChanges(work.queue, newestKnown());

/** @returns {import("./save-state.js").SaveFailure | null} what keeps some changes from being saved */
export const stuckChanges = () => (isSaving() ? failure : null);

/** @param {RequestError} error */
function waitForServer(error) {
  setFailure({ stale: false, cause: error.message.replace(/\.?$/, "."), proceed: send, discard, download });
  retryTimer = window.setTimeout(send, 2000);
}

/**
 * Keeps the changes, and sends nothing more until their author says so.
 * @param {RequestError} refusal
 */
export function meetRefusal(refusal) {
  setFailure({ stale: false, refusal, proceed: tryAgain, discard, download });
  report();
}

async function tryAgain() {
  faults = 0;
  setFailure(null);
  if (isSaving()) return send();
  report();
  // The visitor may be another now, with other rights.
  await refresh().catch((error) => isDenied(error) || toastError(error));
}

/** @param {RequestError} error */
async function meetConflict(error) {
  // Two valid edits can add up to a grant that nobody meant, so the author sees the other one first.
  await refresh().catch(toastError);
  const [{ edits, direction }] = work.queue;
  const cause = error.code === "conflict" || error.code === "damaged" ? error.message : undefined;
  setFailure({ stale: true, cause, damaged: error.code === "damaged", undoing: Boolean(direction), replaces: !edits && !direction, proceed: applyOnTop, discard, download });
}

/** Only the change that met the conflict prevails. Those after it are still checked against what their author had not seen. */
function applyOnTop() {
  Object.assign(work.queue[0], { base: shownRevision(), prevail: true, sawWhole: false });
  setFailure(null);
  void send();
}

function discard() {
  if (sending) return;
  const { direction } = work.queue[0] ?? {};
  if (direction && failure?.stale) skip(direction);
  const [discarded, base] = [[...work.queue], newestKnown()];
  while (isSaving()) finish({ saved: false });
  rest(shownRevision());
  redrawAsSaved();
  if (!direction) toast(t("Your changes are discarded."), { action: { label: t("Download my changes"), run: () => downloadChanges(discarded, base) } });
}

document.addEventListener("screen", () => {
  const elsewhere = shownRevision() > newestKnown();
  if (elsewhere && work.base !== 0 && !isSaving()) toast(t("The project was changed elsewhere. This is its newest revision."), { fleeting: true });
  // A screen that is older than this tab's last save is about to be replaced.
  if (shownRevision() >= newestKnown()) rest(shownRevision());
  report();
});

window.addEventListener("beforeunload", (event) => {
  if (work.queue.some((change) => !change.asking)) event.preventDefault();
});

if (isSaving()) void send();
else rest(shownRevision());
