// What the steps share. Text from a user or a sensor reaches the page only as text nodes.

/** @param {string} id @returns {any} */
export const $ = (id) => document.getElementById(id);

/**
 * Makes an element. A property with a dash in its name is an attribute.
 * @param {string} tag @param {Record<string, unknown>} properties @param {(Node|string)[]} children
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) element.setAttribute(name, String(value));
    else Object.assign(element, { [name]: value });
  }
  element.append(...children);
  return element;
}

/** Sets a text only if it differs, so that a screen reader does not repeat it. @param {Element} element @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows a message as a sentence, or hides the element if there is none. @param {HTMLElement} element @param {string=} text */
export function say(element, text) {
  element.hidden = !text;
  write(element, text ? sentence(text) : "");
}

/** Leaves the case of a first word that is a file's name. @param {string} text */
export function sentence(text) {
  return text.trim().replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)).replace(/[^.…]$/, "$&.");
}

const drawn = new WeakMap();

/**
 * Builds the children of an element again if their data has changed, and keeps the focus.
 * @param {Element} element @param {unknown} data @param {() => Node[]} build
 */
export function fill(element, data, build) {
  const key = JSON.stringify(data);
  if (drawn.get(element) === key) return;
  drawn.set(element, key);
  const controls = () => [...element.querySelectorAll("button, input")];
  const focused = controls().indexOf(document.activeElement);
  element.replaceChildren(...build());
  if (focused >= 0) controls()[Math.min(focused, controls().length - 1)]?.focus();
}

/**
 * Posts a request, and shows a refusal in the present step.
 * @param {string} action @param {object} request @returns {Promise<boolean>} whether it was taken
 */
export async function post(action, request) {
  let refusal = "";
  try {
    const response = await fetch(`api/${action}`, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) });
    if (!response.ok) refusal = await response.text();
  } catch {
    refusal = "The server did not answer";
  }
  say(document.querySelector("section:not([hidden]) .error"), refusal);
  return !refusal;
}

/** @param {string} id @param {() => void} action */
export function onSubmit(id, action) {
  $(id).addEventListener("submit", (/** @type {Event} */ event) => {
    event.preventDefault();
    action();
  });
}

/** @param {number} n @param {string} thing */
export const count = (n, thing) => `${n} ${thing}${n === 1 ? "" : "s"}`;

/** @param {string} value @param {string} caption */
export const figure = (value, caption) => el("p", {}, el("b", {}, value), caption);

/** @param {string} title @param {string[]} items */
export const titled = (title, items) => el("div", {}, el("h3", {}, title), el("ul", { className: "list" }, ...items.map((item) => el("li", {}, sentence(item)))));

/** @param {string} id @param {number} share */
export function setBar(id, share) {
  $(id).style.transform = `scaleX(${share})`;
}

/** @param {{status: string}} source */
export const connected = (source) => source.status === "live" || source.status === "stalled";
