// The part of a grid that the page holds, and where its rows and columns lie.
import { projectURL } from "../editor/screen.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";

/** @typedef {{row: number, column: number}} Place */
/** @typedef {{top: number, left: number, bottom: number, right: number}} Area bottom and right are outside it */
/** @typedef {{group?: string, name: string}} Column */
/** @typedef {Place & {state: "direct" | "named" | "inherited" | "closed", note: string, source?: Record<string, string>}} Cell */

export const rowHeight = 28;

/**
 * @param {string} source the query that names a grid
 * @param {Area} area
 * @returns {string}
 */
export const windowQuery = (source, { top, left, bottom, right }) => `${source}&top=${top}&left=${left}&bottom=${bottom}&right=${right}`;

export class Sheet {
  /** @param {Record<string, any>} answer a window of the grid, as the server sends it */
  constructor(answer) {
    /** @type {number} */
    this.revision = answer.revision;
    /** @type {number} */
    this.rowCount = answer.rowCount;
    /** @type {number} */
    this.columnCount = answer.columnCount;
    /** @type {number} */
    this.nameWidth = answer.nameWidth;
    /** @type {boolean} */
    this.grouped = answer.grouped;
    /** @type {Place} the row and the column that were asked for by name, each -1 if there is none */
    this.found = { row: answer.foundRow, column: answer.foundColumn };
    /** @type {string[]} */
    this.rows = answer.rows;
    /** @type {Column[]} */
    this.columns = answer.columns;
    /** @type {Area} */
    this.area = { top: answer.top, left: answer.left, bottom: answer.top + this.rows.length, right: answer.left + this.columns.length };
    /** @type {Map<number, Cell>} */
    this.cells = new Map(answer.cells.map((/** @type {Cell} */ cell) => [cell.row * this.columnCount + cell.column, cell]));
    /** @type {Map<number, string>} why a filled cell breaks a constraint, or an empty one would */
    this.clashes = new Map((answer.clashes ?? []).map((/** @type {Cell} */ { row, column, note }) => [row * this.columnCount + column, note]));
    /** @type {number[]} one for each column, or one for all */
    this.widths = answer.widths;
    this.offsets = [0];
    for (const width of this.widths) this.offsets.push(this.offsets[this.offsets.length - 1] + width);
  }

  /**
   * @param {string} source the query that names the grid
   * @param {Area} area
   * @returns {Promise<Sheet>}
   */
  static async load(source, area) {
    return new Sheet(await request(`${projectURL}/editor/grid?${windowQuery(source, area)}`));
  }

  /** @returns {number} */
  get headHeight() {
    return this.grouped ? 52 : 28;
  }

  /**
   * @param {Area} area
   * @returns {boolean}
   */
  holds({ top, left, bottom, right }) {
    const held = this.area;
    return held.top <= top && held.left <= left && held.bottom >= Math.min(bottom, this.rowCount) && held.right >= Math.min(right, this.columnCount);
  }

  /**
   * @param {Place} place
   * @returns {{row?: string, column?: Column, cell?: Cell, clash?: string}} what is known of it
   */
  at({ row, column }) {
    const key = row * this.columnCount + column;
    return { row: this.rows[row - this.area.top], column: this.columns[column - this.area.left], cell: this.cells.get(key), clash: this.clashes.get(key) };
  }

  /**
   * @param {Place} place
   * @returns {string} what a cell says, in words
   */
  noteAt(place) {
    const { cell, clash } = this.at(place);
    return [cell?.note ?? t("No"), clash].filter(Boolean).join(". ");
  }

  /**
   * @param {Sheet} old
   * @param {Place} place in old
   * @returns {Place} where its row and column are now, if they are here
   */
  follow(old, place) {
    const { row, column } = old.at(place);
    const top = this.rows.indexOf(row ?? "");
    const left = this.columns.findIndex(({ group, name }) => group === column?.group && name === column?.name);
    return { row: top < 0 ? place.row : this.area.top + top, column: left < 0 ? place.column : this.area.left + left };
  }

  /**
   * @param {number} column
   * @returns {number} its left edge, in pixels from the first column's
   */
  offsetOf(column) {
    return this.widths.length === 1 ? column * this.widths[0] : this.offsets[column];
  }

  /**
   * @param {number} offset
   * @returns {number} the column there, or columnCount past the last
   */
  columnAt(offset) {
    const column = this.widths.length === 1 ? Math.floor(offset / this.widths[0]) : this.offsets.findLastIndex((edge) => edge <= offset);
    return Math.max(0, Math.min(column, this.columnCount));
  }
}

/**
 * @param {Area} area
 * @returns {Generator<Place>}
 */
export function* placesIn({ top, left, bottom, right }) {
  for (let row = top; row < bottom; row++) for (let column = left; column < right; column++) yield { row, column };
}
