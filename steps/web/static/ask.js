// Asking the server, and the small helpers that both pages use.

export const byId = id => document.getElementById(id);

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export async function fetched(path, options) {
  let response;
  try {
    response = await fetch(path, options);
  } catch {
    throw new Refusal("offline", "The server does not answer. Start `inritsu serve` again, and try once more.");
  }
  if (response.ok) return response;
  const { status, message } = await response.json().catch(() => ({ message: `The server said ${response.status}.` }));
  throw new Refusal(status, message);
}

export const get = async (path, query = {}) => (await fetched(`${path}?${new URLSearchParams(query)}`)).json();

export async function sendForm(path, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    // Safari may send nothing for a Blob that came back from IndexedDB, so its bytes are copied.
    body.append(name, value instanceof Blob ? new Blob([await value.arrayBuffer()], { type: value.type }) : value);
  }
  return fetched(path, { method: "POST", body });
}

export const postForm = async (path, fields) => (await sendForm(path, fields)).json();

export async function postJson(path, value) {
  const headers = { "Content-Type": "application/json" };
  return (await fetched(path, { method: "POST", headers, body: JSON.stringify(value) })).json();
}

// Chromium keeps empty boxes for what it laid out while the font was loading.
export const japaneseFont = () => document.fonts.load("1em Embedded", "あ").catch(() => null);

export function say(element, text) {
  element.textContent = text;
  element.hidden = !text;
}

export function make(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}
