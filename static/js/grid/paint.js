// Builds the rows and cells that are in sight.
import { element } from "../lib/dom.js";
import { rowHeight } from "./sheet.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("./sheet.js").Area} Area */

/**
 * Puts rows on the page, and leaves those cells that have not changed: styling and painting cost more than building.
 * @param {HTMLElement} body
 * @param {HTMLElement[]} rows
 */
export function replaceRows(body, rows) {
  const wanted = new Set(rows.map((row) => row.ariaRowIndex));
  for (const row of [...body.children]) if (!wanted.has(row.ariaRowIndex)) row.remove();
  rows.forEach((row, i) => {
    const old = body.children[i];
    if (old?.ariaRowIndex !== row.ariaRowIndex) return body.insertBefore(row, old ?? null);
    if (old.childElementCount !== row.childElementCount || !old.cloneNode().isEqualNode(row.cloneNode())) return old.replaceWith(row);
    [...row.children].forEach((cell, j) => cell.isEqualNode(old.children[j]) || old.children[j].replaceWith(cell));
  });
}

/**
 * @param {Grid} grid
 * @param {Sheet} sheet
 * @param {Area} area
 * @returns {HTMLElement[]}
 */
export function paint(grid, sheet, area) {
  const rows = [head(grid, sheet, area)];
  const { range, cursor } = grid;
  const several = range.bottom - range.top > 1 || range.right - range.left > 1;
  for (let row = area.top; row < area.bottom; row++) {
    const name = sheet.at({ row, column: 0 }).row ?? "";
    const line = startRow(row + (sheet.grouped ? 3 : 2), element("div", { role: "rowheader", title: name }, name));
    line.style.top = `${sheet.headHeight + row * rowHeight}px`;
    line.classList.toggle("chosen", name !== "" && name === grid.dataset.selected);
    for (let column = area.left; column < area.right; column++) {
      const state = grid.marks.stateAt(sheet, { row, column });
      const cell = sized(sheet, area, column, 1, element("div", { role: "gridcell", class: state, "aria-label": sheet.noteAt({ row, column }) }));
      if (sheet.at({ row, column }).clash) cell.dataset.clash = state ? "breaks" : "would";
      cell.dataset.at = `${row} ${column}`;
      if (several && row >= range.top && row < range.bottom && column >= range.left && column < range.right) cell.setAttribute("aria-selected", "true");
      if (row === cursor.row && column === cursor.column) cell.id = `${grid.id}-cursor-${row}-${column}`;
      line.append(cell);
    }
    rows.push(line);
  }
  return rows;
}

/**
 * @param {Grid} grid
 * @param {Sheet} sheet
 * @param {Area} area
 * @returns {HTMLElement}
 */
function head(grid, sheet, area) {
  const [corner, under] = (grid.dataset.corner ?? "").split("\n").map((text) => element("div", { role: "columnheader" }, text));
  const groups = startRow(1, corner);
  const names = sheet.grouped ? startRow(2, under) : groups;
  /** @param {number} column */
  const columnAt = (column) => sheet.at({ row: 0, column }).column ?? { name: "" };
  /**
   * @param {string} text
   * @param {number} column
   * @param {number} span
   */
  const header = (text, column, span) => sized(sheet, area, column, span, element("div", { role: "columnheader", title: text }, element("span", {}, text)));
  for (let column = area.left, start = column; column < area.right; column++) {
    const { group = "", name } = columnAt(column);
    names.append(header(name, column, 1));
    if (sheet.grouped && (column + 1 === area.right || columnAt(column + 1).group !== group)) {
      const spanning = header(group, start, column + 1 - start);
      spanning.setAttribute("aria-colspan", String(column + 1 - start));
      spanning.classList.toggle("chosen", group === grid.dataset.selectedGroup);
      groups.append(spanning);
      start = column + 1;
    }
  }
  return element("div", { role: "rowgroup", class: sheet.grouped ? "head grouped" : "head" }, ...new Set([groups, names]));
}

/**
 * @param {number} number
 * @param {HTMLElement} header
 * @returns {HTMLElement}
 */
function startRow(number, header) {
  header.setAttribute("aria-colindex", "1");
  return element("div", { role: "row", "aria-rowindex": String(number) }, header);
}

/**
 * @param {Sheet} sheet
 * @param {Area} area
 * @param {number} column
 * @param {number} span
 * @param {HTMLElement} cell
 * @returns {HTMLElement}
 */
function sized(sheet, area, column, span, cell) {
  cell.style.width = `${sheet.offsetOf(column + span) - sheet.offsetOf(column)}px`;
  // On the row's name, this margin would keep it from sticking once half of the row is scrolled past.
  if (column === area.left) cell.style.marginLeft = `${sheet.offsetOf(column)}px`;
  cell.setAttribute("aria-colindex", String(column + 2));
  if (sheet.grouped && sheet.at({ row: 0, column: column + span }).column?.group !== sheet.at({ row: 0, column }).column?.group) cell.dataset.last = "";
  return cell;
}
