// Sets and clears a grid's cells. A change shows at once, and gives way to the server's answer.
import { edit, isSaving } from "../editor/saving.js";
import { canEdit, changed, go, shownRevision } from "../editor/screen.js";
import { nothingSelected } from "../editor/selection.js";
import { t } from "../lib/i18n.js";
import { toast } from "../lib/toast.js";
import { placesIn } from "./sheet.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("./sheet.js").Place} Place */

/**
 * @param {Sheet} sheet
 * @param {Place} place
 * @returns {string}
 */
function keyOf(sheet, place) {
  const { row, column } = sheet.at(place);
  return `${row}\n${column?.group}\n${column?.name}`;
}

export class Marks {
  /** @type {Map<string, {on: boolean, revision: number}>} each with the revision that has it, once that is known */
  #pending = new Map();
  /** @type {Set<string>} columns that were cleared, so that they stay under the pointer when only used ones are shown */
  cleared = new Set();

  /** @param {import("./grid.js").Grid} grid */
  constructor(grid) {
    this.grid = grid;
  }

  /**
   * @param {Sheet} sheet
   * @param {Place} place
   * @returns {string} the cell's state, or "" for an empty one
   */
  stateAt(sheet, place) {
    const pending = this.#pending.size > 0 ? this.#pending.get(keyOf(sheet, place)) : undefined;
    if (pending && pending.revision > sheet.revision) return pending.on ? "direct" : "";
    return sheet.at(place).cell?.state ?? "";
  }

  /** @param {Sheet} sheet that has just arrived */
  forgetSaved(sheet) {
    for (const [key, { revision }] of this.#pending) if (revision <= sheet.revision) this.#pending.delete(key);
  }

  /** Takes note that the cells of a saved change have come. Unless another change waits, they have every mark. */
  settle() {
    if (!isSaving()) this.#pending.clear();
  }

  /**
   * Changes the selected cells, as one undo step.
   * @param {boolean} [wanted] by default, sets the empty ones, or else clears
   */
  async change(wanted) {
    const { grid } = this;
    const range = grid.range;
    const sheet = await grid.sheetOf(range);
    if (!sheet) return;
    const places = [...placesIn(range)];
    const on = wanted ?? places.some((place) => this.stateAt(sheet, place) === "");
    const changing = places.filter((place) => this.stateAt(sheet, place) === (on ? "" : "direct"));
    if (changing.length === 0) return this.#explain(sheet, places);
    const mark = { on, revision: Infinity };
    const [rowField, columnField, groupField] = (grid.dataset.fields ?? "").split(" ");
    const edits = changing.map((place) => {
      const { row, column } = sheet.at(place);
      if (canEdit()) this.#pending.set(keyOf(sheet, place), mark);
      if (!on && column?.group && this.cleared.size < 20) this.cleared.add(`${column.group}\n${column.name}`);
      return { ...JSON.parse(grid.dataset.cellEdit ?? ""), [rowField]: row, [columnField]: column?.name, ...(groupField && { [groupField]: column?.group }), on };
    });
    const key = grid.dataset.follow;
    const select = key && range.bottom - range.top === 1 ? { ...nothingSelected, [key]: sheet.at(places[0]).row ?? null } : {};
    // The server works while the mark is drawn.
    const saved = edit(edits, select);
    grid.draw();
    mark.revision = (await saved) ? shownRevision() : 0;
    if ([...this.#pending.values()].includes(mark)) grid.draw();
  }

  /**
   * Says why cells that are not set here cannot be cleared here.
   * @param {Sheet} sheet
   * @param {Place[]} places
   */
  #explain(sheet, places) {
    const cell = places.map((place) => sheet.at(place).cell).find((each) => each && each.state !== "direct");
    if (!cell) return;
    const { source } = cell;
    if (!source) return toast(cell.note);
    toast(t("%s. To take it away, remove it there.", cell.note), { action: { label: t("Go there"), run: () => go(changed({ ...nothingSelected, ask: null, ...source })) } });
  }
}
