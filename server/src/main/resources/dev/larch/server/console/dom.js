// Builds the page from elements and text nodes only, so that what users wrote is never read as markup.

const SVG_TAGS = new Set(['svg', 'polyline', 'polygon']);
const drawn = new WeakMap();

export const byId = (id) => document.getElementById(id);

/** Attributes that start with "on" are listeners. Children are nodes, text or arrays of those. */
export function element(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      node.addEventListener(name.slice(2), value);
    } else {
      node.setAttribute(name, value);
    }
  }
  node.append(...children.flat(Infinity));
  return node;
}

/** Columns from `firstNumber` on are numbers. */
export function table(headings, rows, firstNumber = Infinity) {
  const align = (column) => (column >= firstNumber ? {class: 'number'} : {});
  const head = headings.map((heading, column) => element('th', {scope: 'col', ...align(column)}, heading));
  const body = rows.map((cells) => element('tr', {}, cells.map((cell, column) => element('td', align(column), cell))));
  return element('table', {}, element('thead', {}, element('tr', {}, head)), element('tbody', {}, body));
}

/** Redraws only when the data has changed, and gives the focus back to the element with the same data-key. */
export function redraw(container, data, draw) {
  const fingerprint = JSON.stringify(data);
  if (drawn.get(container) === fingerprint) {
    return;
  }
  drawn.set(container, fingerprint);
  const focused = container.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  container.replaceChildren(...[draw(data)].flat());
  [...container.querySelectorAll('[data-key]')].find((node) => node.dataset.key === focused)?.focus();
}

export function showProblem(message) {
  byId('problem').textContent = message;
  byId('problem').hidden = !message;
}
