// Copy and paste between a grid and a spreadsheet, as tab-separated text.
import { edit } from "../editor/saving.js";
import { projectURL } from "../editor/screen.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { toast, toastError } from "../lib/toast.js";

/** @typedef {import("./grid.js").Grid} Grid */

/** @type {Record<string, string>} A bracketed mark is not set in that cell, and is not pasted back as set. */
const marks = { direct: "x", named: "(x)", inherited: "(x)", covered: "(x)" };

/**
 * Keeps a name from being read as a formula or a quoted cell.
 * @param {string} name
 */
const asText = (name) => (/^[=+\-@'"]/.test(name) ? `'${name}` : name);

/**
 * @param {Grid} grid
 * @param {import("./sheet.js").Sheet} sheet
 * @returns {string} the selected cells; whole rows come with their headers
 */
function textOf(grid, sheet) {
  const { top, left, bottom, right } = grid.range;
  const columns = Array.from({ length: right - left }, (_, i) => left + i);
  const labelled = grid.wholeRows;
  /** @type {string[][]} */
  const lines = [];
  if (labelled) {
    const heads = columns.map((column) => sheet.at({ row: top, column }).column ?? { name: "" });
    if (sheet.grouped) lines.push(["", ...heads.map(({ group }) => asText(group ?? ""))]);
    lines.push(["", ...heads.map(({ name }) => asText(name))]);
  }
  for (let row = top; row < bottom; row++) {
    const cells = columns.map((column) => marks[grid.marks.stateAt(sheet, { row, column })] ?? "");
    lines.push(labelled ? [asText(sheet.at({ row, column: left }).row ?? ""), ...cells] : cells);
  }
  return lines.map((line) => `${line.join("\t")}\n`).join("");
}

/**
 * @param {Grid} grid
 * @param {ClipboardEvent} event
 */
export async function copy(grid, event) {
  event.preventDefault();
  if (grid.sheet?.holds(grid.range)) return event.clipboardData?.setData("text/plain", textOf(grid, grid.sheet));
  const sheet = await grid.sheetOf(grid.range);
  if (sheet) await navigator.clipboard.writeText(textOf(grid, sheet)).catch(toastError);
}

/**
 * @param {{source: string, range: {top: number, left: number}, sheet?: {revision: number} | null}} grid
 * @param {ClipboardEvent} event
 */
export async function paste(grid, event) {
  event.preventDefault();
  const body = { text: event.clipboardData?.getData("text/plain") ?? "", row: grid.range.top, column: grid.range.left };
  try {
    const { edits } = await request(`${projectURL}/editor/grid/paste?${grid.source}&revision=${grid.sheet?.revision ?? ""}`, { body });
    if (edits.length === 0) toast(t("The pasted cells change nothing."));
    else await edit(edits);
  } catch (error) {
    toastError(error);
  }
}
