// Step 2: naming the gestures, following the prompts, and keeping the trials in order.
import { $, connected, count, el, fill, onSubmit, post, say, setBar, write } from "./dom.js";

/** @typedef {{label: number, repetition: number}} Slot */

const settings = ["repetitions", "hold", "rest", "background"];
const remedies = {
  effortless: "no effort was seen",
  flat: "a channel was flat",
  clipped: "a channel was clipped",
  lost: "samples were lost",
  unreadable: "its file cannot be read",
};
let state;
/** @type {Slot|null} */
let chosen = null;
/** @type {Slot|null} */
let prompted = null;

const setting = (/** @type {string} */ name) => Number($(name).value);
const same = (/** @type {Slot} */ a, /** @type {Slot?} */ b) => a.label === b?.label && a.repetition === b?.repetition;
const slotOf = (/** @type {Slot} */ { label, repetition }) => ({ label, repetition });
const nameOf = (/** @type {number} */ label) => state.classes[label] ?? "background";
const trialAt = (/** @type {Slot} */ slot) => state.trials.find((/** @type {Slot} */ t) => same(t, slot));
const flagged = () => state.trials.filter((/** @type {{flaws?: string[]}} */ t) => t.flaws?.length);
const upTo = (/** @type {number} */ n) => Array.from({ length: Math.max(0, Math.min(n, 1000)) }, (_, i) => i + 1);

/** @param {Slot[]} redo */
function start(redo) {
  for (const name of settings) localStorage.setItem(name, $(name).value);
  post("record", { ...Object.fromEntries(settings.map((name) => [name, setting(name)])), redo: redo.map(slotOf) });
}

/** @param {number} label */
function removeGesture(label) {
  const trials = state.trials.filter((/** @type {Slot} */ t) => t.label === label).length;
  if (trials && !confirm(`Remove “${nameOf(label)}”? Its ${count(trials, "trial")} will move to the folder “removed”.`)) return;
  chosen = null;
  post("gestures", { gestures: state.classes.toSpliced(label, 1).slice(1) });
}

/** @param {Slot} slot */
function describe(slot) {
  const trial = trialAt(slot);
  const flaws = (trial?.flaws ?? []).map((/** @type {string} */ flaw) => remedies[flaw]).join("; ");
  const channels = trial?.channels?.length ? ` (channel ${trial.channels.map((/** @type {number} */ c) => c + 1).join(", ")})` : "";
  return `${nameOf(slot.label)}, trial ${slot.repetition}: ${trial ? flaws + channels || "sound" : "not recorded"}`;
}

/** @param {Slot} slot */
function cell(slot) {
  const trial = trialAt(slot);
  const kind = !trial ? "empty" : trial.flaws?.length ? "flagged" : "sound";
  return el("td", {}, el("button", {
    type: "button", className: `${kind} ${same(slot, prompted) ? "now" : ""}`, title: describe(slot), disabled: state.recording.active,
    "aria-label": describe(slot), "aria-pressed": same(slot, chosen),
    onclick() {
      chosen = same(slot, chosen) ? null : slot;
      render(state);
      if (chosen) $("trial-redo").focus();
    },
  }, { empty: "", flagged: "!", sound: "✓" }[kind]));
}

/** Returns the slots that are planned or filled, with a row for each class and one for background. @returns {Slot[][]} */
function plan() {
  const most = (/** @type {boolean} */ background, /** @type {number} */ planned) =>
    Math.max(planned, ...state.trials.filter((/** @type {Slot} */ t) => t.label < 0 === background).map((/** @type {Slot} */ t) => t.repetition));
  const row = (/** @type {number} */ label, /** @type {number} */ n) => upTo(n).map((repetition) => ({ label, repetition }));
  const rows = state.classes.map((/** @type {string} */ _, /** @type {number} */ label) => row(label, most(false, setting("repetitions"))));
  return [...rows, row(-1, most(true, Math.ceil(setting("background") / 10)))].filter((slots) => slots.length);
}

function drawTrials() {
  const rows = plan();
  fill($("trials"), [rows, state.trials, state.classes, chosen, prompted, state.recording.active], () => [
    el("tr", {}, el("td"), ...(rows[0] ?? []).map((slot) => el("th", { scope: "col" }, String(slot.repetition)))),
    ...rows.map((slots) => el("tr", {}, el("th", { scope: "row" }, nameOf(slots[0].label)), ...slots.map(cell))),
  ]);
}

/** @param {any} latest */
export function render(latest) {
  state = latest;
  const { active, error } = state.recording;
  const changed = $("prompt").hidden === active;
  $("record-setup").hidden = active;
  $("prompt").hidden = !active;
  if (active) chosen = null;
  say($("record-error"), error);
  fill($("gestures"), state.classes, () => state.classes.slice(1).map((/** @type {string} */ name, /** @type {number} */ i) =>
    el("li", {}, name, el("button", { type: "button", "aria-label": `Remove ${name}`, onclick: () => removeGesture(i + 1) }, "×"))));
  drawTrials();

  const lacking = plan().flat().filter((slot) => !trialAt(slot) && slot.repetition <= (slot.label < 0 ? Math.ceil(setting("background") / 10) : setting("repetitions")));
  const seconds = lacking.reduce((sum, slot) => sum + (slot.label < 0 ? 10 : setting("hold") + setting("rest")), 0);
  write($("record-start"), state.trials.length ? "Go on recording" : "Start recording");
  $("record-start").disabled = !lacking.length || !connected(state.source);
  write($("record-plan"), !lacking.length ? "All trials are recorded. Choose one below to redo or delete it."
    : !connected(state.source) ? "Connect a source in step 1 to record."
    : `${count(lacking.length, "trial")} to record, in about ${seconds < 90 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} minutes`}.`);

  $("trial").hidden = !chosen;
  if (chosen) {
    write($("trial-text"), describe(chosen));
    write($("trial-redo"), trialAt(chosen) ? "Redo" : "Record");
    $("trial-delete").hidden = !trialAt(chosen);
  }
  write($("saved-in"), state.trials.length ? `${count(state.trials.length, "trial")} saved in ${state.dir}` : `Trials will be saved in ${state.dir}`);
  $("redo-flagged").hidden = active || !flagged().length;
  write($("redo-flagged"), `Redo ${flagged().length} flagged`);
  $("to-train").hidden = active || !state.trials.length;
  if (changed) $(active ? "record-stop" : lacking.length ? "record-start" : "to-train").focus();
}

/** @param {any} frame */
export function animate({ prompt }) {
  const stalled = state.source.status === "stalled";
  if (!same(prompt ?? {}, prompted ?? {})) {
    prompted = prompt && slotOf(prompt);
    drawTrials();
  }
  $("prompt").classList.toggle("on", prompt?.phase === "hold" && prompt.label !== 0 && !stalled);
  if (!prompt) {
    for (const id of ["prompt-name", "prompt-count", "prompt-progress"]) write($(id), "");
    write($("prompt-lead"), "Waiting for samples…");
    return;
  }
  const name = prompt.label < 0 ? "move freely" : nameOf(prompt.label);
  const hold = prompt.label < 0 ? "Type, reach or drink, but make none of the gestures" : prompt.label === 0 ? "Keep still" : "Hold";
  write($("prompt-lead"), { ready: "Get ready for", hold, relax: "Let go, and" }[prompt.phase]);
  write($("prompt-name"), prompt.phase === "relax" ? "relax" : name);
  write($("prompt-count"), stalled ? "paused" : String(Math.ceil(prompt.left)));
  write($("prompt-progress"), `Trial ${prompt.done + 1} of ${prompt.total}`);
  setBar("prompt-bar", prompt.left / prompt.length);
}

for (const name of settings) {
  $(name).value = localStorage.getItem(name) ?? $(name).value;
  $(name).oninput = () => state && render(state);
}
onSubmit("record", () => start([]));
onSubmit("add-gesture", async () => {
  if (await post("gestures", { gestures: [...state.classes.slice(1), $("gesture-name").value.trim()] })) $("gesture-name").value = "";
});
$("record-stop").onclick = () => post("stop", { what: "recording" });
$("trial-redo").onclick = () => start([chosen]);
$("trial-delete").onclick = async () => (await post("delete", chosen)) && $("trial-redo").focus();
$("redo-flagged").onclick = () => start(flagged());
