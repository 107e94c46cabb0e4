import { byId, japaneseFont, make, postForm, postJson, say } from "./ask.js";
import { listen } from "./listen.js";
import { record } from "./recorder.js";
import { forgetAll, keep, takes, takesOf } from "./takes.js";

const MOST_BYTES = 50e6, MOST_HABIT_WORDS = 1000;
const SILENT = "Nothing was heard. Check that the right microphone is chosen and not muted, then record again.";

const form = byId("form"), textBox = byId("text"), recordButton = byId("record");
const language = () => form.elements.language.value;
let recording = null, busy = false, shown = null;

const complain = message => say(byId("problem"), message);
const tell = message => (byId("status").textContent = message);

function nameOf(take) {
  if (take.speaker === "teacher") return "Teacher’s take";
  return `Take ${takesOf(take.language, take.text).filter(other => other.speaker !== "teacher").indexOf(take) + 1}`;
}

function listTakes() {
  const own = takesOf(language(), textBox.value), hadFocus = byId("takes").contains(document.activeElement);
  const teacher = own.findLast(take => take.speaker === "teacher");
  const listed = own.filter(take => take.speaker !== "teacher" || take === teacher).reverse();
  byId("no-takes").hidden = own.length > 0;
  byId("takes").replaceChildren(...listed.map(takeEntry));
  if (hadFocus) byId("takes").querySelector("[aria-current=true]")?.focus();
}

function takeEntry(take) {
  const item = byId("take").content.cloneNode(true), button = item.querySelector("button");
  const brief = item.querySelector(".brief");
  item.querySelector(".name").textContent = nameOf(take);
  item.querySelector(".summary").textContent = take.summary;
  item.querySelector("meter").value = take.share;
  brief.lang = take.language;
  brief.append(...take.marks.flatMap(mark => [make("span", mark.verdict, mark.text), " "]));
  button.title = new Date(take.time).toLocaleString();
  button.setAttribute("aria-current", take === shown);
  button.onclick = () => show(take);
  return item;
}

function show(take) {
  shown = take;
  byId("result").hidden = !take;
  byId("comparison").hidden = true;
  listTakes();
  if (!take) return;
  byId("result-title").textContent = nameOf(take);
  // The server has escaped whatever text is in it.
  byId("feedback").innerHTML = take.html;
  compare(take);
}

async function compare(take) {
  const own = takesOf(take.language, take.text);
  const teacher = own.findLast(other => other.speaker === "teacher");
  if (!teacher || take.speaker === "teacher") return;
  const fields = { language: take.language, text: take.text, audio: take.audio, teacher: teacher.audio };
  const answer = await postForm("/practice/compare", fields).catch(error => ({ error }));
  if (take !== shown) return;
  if (answer.error) byId("compared").replaceChildren(make("p", "notice", answer.error.message));
  else byId("compared").innerHTML = answer.html;
  byId("comparison").hidden = false;
}

async function showHabits() {
  const words = takes.flatMap(take => take.words ?? []).slice(-MOST_HABIT_WORDS);
  byId("habits").hidden = language() !== "en";
  const answer = await postJson("/practice/habits", { words }).catch(error => ({ error }));
  if (answer.error) byId("habits-found").replaceChildren(make("p", "faint", answer.error.message));
  else byId("habits-found").innerHTML = answer.html;
}

// What the form says now. It may be changed while a take is recorded or judged.
function asked({ needsText = false } = {}) {
  const speaker = form.elements.speaker.value;
  if (!needsText && language() === "en" && byId("free").checked) return { language: "en", text: null, speaker };
  if (textBox.value.trim()) return { language: language(), text: textBox.value.trim(), speaker };
  complain("Type what you will say first, or take an example.");
  textBox.focus();
  return null;
}

async function judge({ language, text, speaker }, audio, silent = false) {
  busy = true;
  const free = text === null;
  tell(free ? "Recognising… The first time, this downloads the recogniser." : "Listening…");
  try {
    const asking = free ? postForm("/practice/free", { audio }) : postForm("/practice/take", { language, text, audio });
    const { html, summary, share, marks, transcript } = await asking;
    if (free) textBox.value = text = transcript;
    const time = Date.now(), key = `${time}-${Math.random()}`;
    const take = { key, time, language, text, speaker, audio, html, summary, share, marks };
    const kept = await keep(take);
    const compared = speaker === "teacher" && takesOf(language, text).findLast(other => other.speaker !== "teacher");
    form.elements.speaker.value = "learner";
    show(compared || take);
    byId("result").focus({ preventScroll: true });
    byId("result").scrollIntoView({ block: "nearest" });
    tell(kept ? "" : "This browser cannot store the take, so it will go with the page.");
    if (language === "en" && speaker !== "teacher") countWords(take);
  } catch (error) {
    // The last take's result must not pass for this one's.
    show(null);
    tell("");
    complain(silent || (error.status === "no_speech" && !free) ? SILENT : error.message);
  } finally {
    busy = false;
  }
}

async function countWords(take) {
  const { language, text, audio } = take;
  // A take whose stress cannot be measured adds no word.
  take.words = (await postForm("/practice/words", { language, text, audio }).catch(() => ({ words: [] }))).words;
  if (takes.includes(take)) await keep(take);
  showHabits();
}

function showRecording(active) {
  recordButton.textContent = active ? "■ Stop" : "● Record";
  recordButton.setAttribute("aria-pressed", active);
  byId("level").hidden = !active;
  tell(active ? "Recording. Say the text, then press Stop." : "");
}

async function toggleRecording() {
  if (recording) return recording.stop();
  if (busy) return;
  complain("");
  const request = asked();
  if (!request) return;
  busy = true;
  try {
    recording = await record(level => (byId("level").value = level));
  } catch (error) {
    busy = false;
    return complain(error.message);
  }
  document.dispatchEvent(new Event("hush"));
  showRecording(true);
  const { audio, silent } = await recording.finished;
  recording = null;
  showRecording(false);
  await judge(request, audio, silent);
}

async function takeFile(file) {
  if (!file) return;
  if (busy) return complain("Wait until this take is done, then give the file again.");
  complain("");
  const request = asked();
  if (!request) return;
  if (file.size > MOST_BYTES) return complain(`${file.name} is over 50 MB. Choose a shorter recording.`);
  // A copy, since the file may be changed or removed while its take is kept.
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) return complain(`${file.name} cannot be read. Choose an audio file.`);
  await judge(request, new Blob([bytes]));
}

function textChanged() {
  if (shown && !takesOf(language(), textBox.value).includes(shown)) show(null);
  else listTakes();
}

async function languageChanged() {
  if (language() === "ja") await japaneseFont();
  document.querySelectorAll(".examples").forEach(list => (list.hidden = list.dataset.language !== language()));
  textBox.lang = language();
  byId("free-choice").hidden = language() !== "en";
  byId("habits").hidden = language() !== "en";
  textChanged();
}

recordButton.onclick = toggleRecording;
byId("listen").onclick = () => {
  complain("");
  const { language, text } = asked({ needsText: true }) ?? {};
  if (text) listen(byId("listen"), "/api/say", { language, text, slow: byId("slow").checked });
};
byId("result").onclick = event => {
  const button = event.target.closest("[data-say]");
  if (!button) return;
  listen(button, "/practice/say", { language: button.dataset.language, sounds: button.dataset.say, slow: byId("slow").checked });
};
byId("choose").onclick = () => byId("file").click();
byId("file").onchange = async event => {
  await takeFile(event.target.files[0]);
  event.target.value = "";
};
byId("forget").onclick = async () => {
  if (!confirm("Forget every take, of every text?")) return;
  await forgetAll();
  show(null);
  showHabits();
};
textBox.oninput = () => {
  byId("free").checked = false;
  textChanged();
};
form.elements.language.forEach(choice => (choice.onchange = languageChanged));
for (const list of document.querySelectorAll(".examples")) {
  list.onchange = () => {
    textBox.value = list.value || textBox.value;
    byId("free").checked = false;
    textChanged();
  };
}
document.ondragover = event => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = event => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  takeFile(event.dataTransfer.files[0]);
};

const last = takes.at(-1);
if (last && !textBox.value) {
  form.elements.language.value = last.language;
  textBox.value = last.text;
}
await languageChanged();
show(takesOf(language(), textBox.value).findLast(take => take.speaker !== "teacher") ?? null);
await showHabits();
document.body.dataset.ready = "";
