/** What a user has entered lasts as long as the browser's tab, so that a reload keeps it. */

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLDetailsElement} Control */

/**
 * Gives the controls under an element what they last held, and keeps what they are given from now on. They are restored in the
 * page's order and told of it, so that one may add others after it. To be called before anything listens for changes to the whole.
 * @param {string} name
 * @param {HTMLElement} root
 */
export function keepInputs(name, root) {
  const place = `flexsum.inputs ${name}`;
  /** @type {[string, string | boolean][]} */
  const kept = JSON.parse(sessionStorage.getItem(place) ?? "[]");
  for (const [label, value] of kept) {
    const control = controlsOf(root).get(label);
    if (control && valueOf(control) !== value) restore(control, value);
  }
  const keep = () => {
    const entries = [...controlsOf(root)].map(([label, control]) => [label, valueOf(control)]);
    try {
      sessionStorage.setItem(place, JSON.stringify(entries));
    } catch {
      // A very long series does not fit, and older inputs must not come back in its place.
      sessionStorage.removeItem(place);
    }
  };
  for (const type of ["input", "change"]) root.addEventListener(type, keep);
  root.addEventListener("toggle", keep, { capture: true });
}

/**
 * By label, numbered where that repeats. What belongs to an answer is marked data-answer, and left out.
 * @param {HTMLElement} root
 * @returns {Map<string, Control>}
 */
function controlsOf(root) {
  /** @type {NodeListOf<Control>} */
  const all = root.querySelectorAll(":is(input:not([type=file]), select, details.fold):not(:scope [data-answer] *)");
  const alike = Map.groupBy(all, labelOf);
  const labels = new Map([...alike].flatMap(([label, group]) => group.map((control, k) => [control, `${label} ${k}`])));
  return new Map([...all].map((control) => [labels.get(control) ?? "", control]));
}

/**
 * A control that is not yet in the page does not know its labels.
 * @param {Control} control
 */
function labelOf(control) {
  const label =
    control instanceof HTMLDetailsElement ? control.firstChild : (control.closest("label") ?? control.previousSibling);
  return control.ariaLabel ?? label?.textContent;
}

/** @param {Control} control */
function valueOf(control) {
  if (control instanceof HTMLDetailsElement) return control.open;
  return control instanceof HTMLInputElement && control.type === "checkbox" ? control.checked : control.value;
}

/**
 * @param {Control} control
 * @param {string | boolean} value
 */
function restore(control, value) {
  if (control instanceof HTMLDetailsElement) return void (control.open = Boolean(value));
  if (control instanceof HTMLSelectElement && ![...control.options].some((option) => option.value === value)) return;
  Object.assign(control, typeof value === "boolean" ? { checked: value } : { value });
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}
