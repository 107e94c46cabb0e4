// The buttons of the model voice. One that cannot speak says why, beside itself.

import { make, sendForm } from "./ask.js";

const SLOW_ANSWER_MS = 1500;

const spoken = new Map();
let latest;

function note(button, text, role) {
  const holder = button.closest(".hear");
  holder.querySelector(".notice")?.remove();
  if (!text) return;
  holder.append(make("span", "notice", text));
  holder.lastChild.setAttribute("role", role);
}

export async function listen(button, path, fields) {
  const key = (latest = JSON.stringify([path, fields]));
  const first = fields.language === "en" ? " The first time, this downloads it." : "";
  const waiting = setTimeout(() => note(button, `Preparing the voice…${first}`, "status"), SLOW_ANSWER_MS);
  try {
    if (!spoken.has(key)) spoken.set(key, URL.createObjectURL(await (await sendForm(path, fields)).blob()));
    note(button, "");
    if (key === latest) button.dispatchEvent(new CustomEvent("speak", { detail: spoken.get(key), bubbles: true }));
  } catch (error) {
    note(button, `The voice cannot speak: ${error.message}`, "alert");
  } finally {
    clearTimeout(waiting);
  }
}
