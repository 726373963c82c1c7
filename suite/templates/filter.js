// Written by ifc-gauge. Filters the rows of a table, and keeps the choice in the address so that it can be shared.
// A form names its table in data-filter; data-row marks the rows, and data-group what is hidden when they all are.
"use strict";

/**
 * @typedef {object} Row
 * @property {HTMLElement} element
 * @property {HTMLElement[]} cells One for each implementation.
 * @property {string} text In lower case, with that of its groups.
 */

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return [...parent.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/**
 * The words in an attribute of an element, or of the nearest one around it that has the attribute.
 * @param {Element} element
 * @param {string} name
 * @returns {string[]}
 */
function wordsOf(element, name) {
  return element.closest(`[data-${name}]`)?.getAttribute(`data-${name}`)?.split(" ") ?? [];
}

/**
 * @param {HTMLElement} element
 * @returns {Row}
 */
function rowOf(element) {
  let text = [...element.children].map((cell) => cell.textContent).join(" ");
  for (let around = /** @type {HTMLElement?} */ (element); around; around = around.parentElement) {
    text += ` ${around.dataset.text ?? ""}`;
  }
  return { element, cells: all(element, "[data-outcomes]"), text: text.toLowerCase() };
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement} table
 */
function connect(form, table) {
  const rows = all(table, "[data-row]").map(rowOf);
  const headings = all(table, "[data-run]");
  const fields = [...form.elements].filter(
    (field) => field instanceof HTMLInputElement || field instanceof HTMLSelectElement,
  );
  const folds = [...table.querySelectorAll("details")];
  const openAtFirst = new Set(folds.filter((fold) => fold.open));

  /** @returns {[string, string][]} */
  const choices = () => fields.filter(({ value }) => value.trim()).map(({ name, value }) => [name, value]);

  function apply() {
    const { q = "", outcome, implementation, ...others } = Object.fromEntries(choices());
    const words = q.toLowerCase().split(/\s+/);
    const column = headings.findIndex((heading) => heading.dataset.run === implementation);
    /** @param {HTMLElement} cell @param {number} index */
    const showIfChosen = (cell, index) => cell.toggleAttribute("hidden", column >= 0 && index !== column);
    /** @param {HTMLElement} cell */
    const hasOutcome = (cell) =>
      !cell.hidden && wordsOf(cell, "outcomes").some((found) => outcome?.split(" ").includes(found));

    headings.forEach(showIfChosen);
    table.classList.toggle("single", column >= 0);
    for (const { element, cells, text } of rows) {
      cells.forEach(showIfChosen);
      const matches =
        words.every((word) => text.includes(word)) &&
        Object.entries(others).every(([name, value]) => wordsOf(element, name).includes(value)) &&
        (!outcome || cells.some(hasOutcome));
      element.toggleAttribute("hidden", !matches);
    }
    for (const group of all(table, "[data-group]")) {
      group.hidden = !group.querySelector("[data-row]:not([hidden])");
    }
    for (const fold of folds) fold.open = choices().length > 0 || openAtFirst.has(fold);
    const shown = rows.filter((row) => !row.element.hidden).length;
    const count = form.querySelector("output");
    if (count) count.value = `${shown} of ${rows.length} ${form.dataset.noun}`;
  }

  function changed() {
    apply();
    const address = new URL(location.href);
    address.search = new URLSearchParams(choices()).toString();
    history.replaceState(null, "", address);
  }

  const asked = new URLSearchParams(location.search);
  for (const field of fields) {
    field.value = asked.get(field.name) ?? "";
    // A list shows nothing at all if it is given a value that it does not have.
    if (!field.value) field.value = "";
  }
  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    for (const field of fields) field.value = "";
    changed();
  });
  form.hidden = false;
  apply();
}

for (const form of document.forms) {
  const table = form.dataset.filter && document.getElementById(form.dataset.filter);
  if (table) connect(form, table);
}

// Not every browser unfolds what a link points into.
document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
