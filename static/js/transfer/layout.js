// Collects the corrections that are made to the layouts of a preview. The server applies them to its guess.

/** @typedef {{table: number, part: string, to: string}} Correction */

/** @param {HTMLElement} control */
function valueOf(control) {
  const field = /** @type {HTMLInputElement} */ (control);
  return field.type === "checkbox" ? String(field.checked) : (field.dataset.prefix ?? "") + field.value;
}

/**
 * @param {HTMLElement} root holds the tables
 * @param {() => void} changed
 */
export function watchLayouts(root, changed) {
  /** @type {Correction[]} */
  let corrections = [];

  /** @param {HTMLElement} control */
  function correct(control) {
    const table = /** @type {HTMLElement} */ (control.closest("[data-table]"));
    const correction = { table: Number(table.dataset.table), part: control.dataset.part ?? "", to: valueOf(control) };
    // An answered question goes away with its button.
    if (control.closest(".layout-question")) table.querySelector("input")?.focus({ preventScroll: true });
    if (JSON.stringify(correction) === JSON.stringify(corrections.at(-1))) return;
    corrections.push(correction);
    changed();
  }

  root.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLElement && target.dataset.part) correct(target);
  });
  root.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("button[data-part]");
    if (button instanceof HTMLElement) correct(button);
    else if (target instanceof Element) openChoiceFor(target);
  });
  // Enter in a field of a layout must not submit the form around it.
  root.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement && event.target.dataset.part)) return;
    event.preventDefault();
    if (event.target.type !== "checkbox") correct(event.target);
  });

  return {
    /** The value of the query's key "corrections". */
    text: () => JSON.stringify(corrections),
    isEmpty: () => corrections.length === 0,
    undo() {
      if (corrections.pop()) changed();
    },
    clear() {
      corrections = [];
    },
  };
}

/**
 * A click on a cell opens the choice that decides its meaning: that of its value, of its header row, or of its column.
 * @param {Element} target
 */
function openChoiceFor(target) {
  const cell = target.closest(".layout-grid tbody td");
  if (!(cell instanceof HTMLTableCellElement)) return;
  const choices = [...(cell.closest("[data-table]")?.querySelectorAll("select") ?? [])];
  const choice = choices.find(({ dataset }) => dataset.part === cell.dataset.choice);
  choice?.focus();
  try {
    choice?.showPicker();
  } catch {
    // Some browsers cannot open it, and the focus shows where it is.
  }
}
