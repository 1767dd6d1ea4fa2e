// Keeps the keys that are pressed while a name is being saved, since they are meant for the role that it will make.

/**
 * Holds back the keys that reach a field.
 * @param {HTMLElement} field
 * @returns {(replay: boolean) => void} stops holding, and presses the keys again wherever the focus is by then
 */
export function holdKeys(field) {
  /** @type {KeyboardEvent[]} */
  const held = [];
  const holding = new AbortController();
  field.addEventListener("keydown", (event) => {
    if (event.key === "Tab" || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    held.push(event);
  }, { signal: holding.signal, capture: true });
  return (replay) => {
    holding.abort();
    if (replay) held.forEach(press);
  };
}

/** @param {KeyboardEvent} event */
function press({ key, code, shiftKey, altKey }) {
  const target = document.activeElement;
  const untaken = target?.dispatchEvent(new KeyboardEvent("keydown", { key, code, shiftKey, altKey, bubbles: true, cancelable: true }));
  // A key that a script presses types nothing by itself.
  if (!untaken || !(target instanceof HTMLInputElement)) return;
  const [start, end] = [target.selectionStart ?? 0, target.selectionEnd ?? 0];
  if (key === "Backspace") target.setRangeText("", start === end ? Math.max(start - 1, 0) : start, end, "end");
  else if ([...key].length === 1) target.setRangeText(key, start, end, "end");
}
