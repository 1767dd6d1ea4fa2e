// Turns what is done on the role canvas into edits of the policy.
import { cleanName } from "../editor/actions.js";
import { edit, save } from "../editor/saving.js";
import { query } from "../editor/screen.js";
import { nothingSelected } from "../editor/selection.js";
import { element } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toastError } from "../lib/toast.js";
import { linksIn, sketch } from "./shapes.js";
import { holdKeys } from "./type-ahead.js";

/** @typedef {import("./camera.js").Point} Point */
/** @typedef {import("./shapes.js").Shape} Shape */
/** @typedef {import("../editor/saving.js").Edit} Edit */

/** @param {Point} point */
const rounded = ({ x, y }) => ({ x: Math.round(x), y: Math.round(y) });

export class RoleEditing {
  /** @param {import("./canvas.js").Canvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
  }

  /** A neighbourhood is always laid out for you. */
  get canMove() {
    return !this.canvas.dataset.around;
  }

  /** @returns {Edit[]} the edits that keep every role where it is now */
  #pins() {
    return this.canvas.shapes.map((shape) => ({ op: "move", name: shape.name, at: rounded(shape) }));
  }

  /**
   * @param {string[]} names the roles that were moved
   * @returns {Promise<boolean>}
   */
  savePlaces(names) {
    return edit(this.#pins(), { ...nothingSelected, role: names });
  }

  /** @returns {Promise<void>} */
  async tidy() {
    await edit([{ op: "clear-layout" }]);
    this.canvas.camera.fit();
  }

  /**
   * Asks for a name and adds the role.
   * @param {Point} [at] its place, if the user chose one
   * @param {string} [heir] a role that will inherit it
   */
  add(at, heir) {
    if (at && this.canMove) this.canvas.camera.fitting = false;
    this.#askName("", at ?? this.canvas.camera.centre, (name) => [
      ...(at && this.canMove ? this.#pins() : []),
      { op: "add", part: "role", name, at: at && this.canMove ? rounded(at) : undefined },
      ...(heir ? [{ op: "inherit", name: heir, to: name, on: true }] : []),
    ]);
  }

  /**
   * Asks for a name and adds a role that inherits another.
   * @param {Shape} parent
   */
  addHeir(parent) {
    const at = { x: parent.x, y: parent.y + (this.canvas.hasAttribute("data-heirs-above") ? -92 : 92) };
    while (this.canvas.shapes.some(({ x, y }) => Math.abs(x - at.x) < 180 && Math.abs(y - at.y) < 60)) at.x += 200;
    this.#askName("", at, (name) => [
      { op: "add", part: "role", name, at: this.canvas.hasAttribute("data-pinned") ? rounded(at) : undefined },
      { op: "inherit", name, to: parent.name, on: true },
    ]);
  }

  /** @param {Shape} shape */
  rename(shape) {
    this.#askName(shape.name, shape, (to) => [{ op: "rename", part: "role", name: shape.name, to }]);
  }

  /** Removes the selected roles or the selected link. */
  async remove() {
    const [heir, parent] = query().getAll("link");
    const edits = parent
      ? [{ op: "inherit", name: heir, to: parent, on: false }]
      : this.canvas.selection.map(({ name }) => ({ op: "remove", part: "role", name }));
    if (edits.length === 0 || !(await edit(edits, nothingSelected))) return;
    this.canvas.svg.focus({ preventScroll: true });
  }

  /**
   * @param {string} heir
   * @param {string} parent
   */
  async link(heir, parent) {
    const { error } = await save({ edits: [{ op: "inherit", name: heir, to: parent, on: true }], select: { ...nothingSelected, role: heir } });
    if (!error) return;
    toastError(error);
    this.#drawCycle(heir, parent);
  }

  /**
   * Marks the way from parent back to heir, if the drawn links have one, until the next screen.
   * @param {string} heir
   * @param {string} parent
   */
  #drawCycle(heir, parent) {
    const { svg, shapes } = this.canvas;
    const links = linksIn(svg);
    /** @type {Map<string, typeof links>} */
    const ways = new Map([[parent, []]]);
    for (const [role, way] of ways) {
      for (const link of links) if (link.heir === role && !ways.has(link.parent)) ways.set(link.parent, [...way, link]);
    }
    const way = ways.get(heir);
    const [from, to] = [heir, parent].map((role) => shapes.find(({ name }) => name === role));
    if (!way || !from || !to) return;
    for (const { element } of [...way, ...shapes.filter(({ name }) => name === heir || way.some((link) => link.heir === name))]) element.classList.add("cycle");
    const closing = sketch(svg, "new-link refused");
    const [x1, x2] = [from.x + from.width / 2, to.x + to.width / 2];
    closing.setAttribute("d", `M${x1} ${from.y}C${x1 + 80} ${from.y} ${x2 + 80} ${to.y} ${x2} ${to.y}`);
    document.addEventListener("screen", () => closing.remove(), { once: true });
  }

  /**
   * Opens a field on the canvas. It stays open while its name is refused, so nothing typed is lost.
   * @param {string} name
   * @param {Point} at
   * @param {(name: string) => Edit[]} editsFor
   */
  #askName(name, at, editsFor) {
    const { canvas } = this;
    if (canvas.querySelector(".name-field:not([readonly])")) return;
    const field = element("input", { class: "name-field", "aria-label": t("Role name"), placeholder: t("Role name"), "data-local": "", autocomplete: "off" });
    const { x, y } = canvas.camera.pixelOf(at);
    field.value = name;
    field.style.left = `${Math.max(96, Math.min(x, canvas.svg.clientWidth - 96))}px`;
    field.style.top = `${Math.max(28, Math.min(y, canvas.svg.clientHeight - 28))}px`;
    canvas.svg.after(field);
    field.focus();
    field.select();

    /** @param {string} role */
    const close = (role) => {
      field.readOnly = true;
      const hadFocus = document.activeElement === field;
      if (hadFocus) (canvas.shapes.find((shape) => shape.name === role)?.element ?? canvas.svg).focus({ preventScroll: true });
      field.remove();
    };
    const commit = async () => {
      const typed = cleanName(field.value);
      if (field.readOnly) return;
      if (typed === "" || typed === name) return close(name);
      field.readOnly = true;
      const release = holdKeys(field);
      const saved = await edit(editsFor(typed), { ...nothingSelected, ask: null, role: typed, around: null });
      const waiting = document.activeElement === field;
      if (saved || !waiting) close(typed);
      else field.readOnly = false;
      release(saved && waiting);
    };
    field.addEventListener("blur", commit);
    field.addEventListener("keydown", (event) => {
      if (event.key === "Enter") void commit();
      if (event.key === "Escape") close(name);
    });
  }
}
