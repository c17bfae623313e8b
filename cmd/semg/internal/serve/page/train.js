// Step 3: training, and what the held-out trials show.
import { $, count, el, figure, fill, onSubmit, post, say, sentence, titled, write } from "./dom.js";

const recognisers = {
  control: ["Held postures", "Follows a posture while you hold it, with its strength. For a prosthesis, a robot or a cursor."],
  personal: ["Commands", "Gives one command for each movement, once it ends. For buttons and menus."],
};

/** @param {{classes: string[], confusion: number[][]}} report */
function confusion({ classes, confusion }) {
  const row = (/** @type {number[]} */ counts, /** @type {number} */ i) => el("tr", {}, el("th", { scope: "row" }, classes[i]),
    ...counts.map((n, j) => el("td", { className: !n ? "" : i === j ? "right" : "wrong" }, n ? String(n) : "·")));
  return el("div", { className: "scroll" }, el("table", { className: "confusion" },
    el("caption", {}, "Rows: what you made. Columns: what it decided."),
    el("tr", {}, el("td"), ...classes.map((name) => el("th", { scope: "col", title: name }, name))),
    ...confusion.flatMap((counts, i) => (counts.some(Boolean) ? [row(counts, i)] : []))));
}

/** @param {any} model @returns {Node[]} */
function results({ report, untested, warnings }) {
  const parts = warnings?.length ? [titled("Warnings", warnings)] : [];
  if (!report) return [el("p", { className: "notice warn" }, `The model is ready, but has no score. ${sentence(untested)}`), ...parts];
  const { stream } = report;
  return [
    el("div", { className: "figures" },
      figure(`${report.accuracy.toFixed(0)}%`, `right, of ${report.trials} held-out trials`),
      figure(`${stream.hits.toFixed(0)}%`, "right at the first command"),
      figure(`${stream.delay_seconds.toFixed(2)} s`, "from prompt to command"),
      figure(String(stream.false), `false commands in ${stream.idle_seconds.toFixed(0)} s`)),
    confusion(report),
    titled("What to do", report.advice.length ? report.advice : ["No gesture was confused. Expect less on another day, or once the sensor has moved"]),
    ...parts,
  ];
}

/** @param {any} state */
export function render({ recognisers: names, training, trials, model }) {
  fill($("recognisers"), names, () => names.map((/** @type {string} */ name) => el("label", {},
    el("input", { type: "radio", name: "recogniser", value: name, checked: name === (model?.recogniser || names[0]) }),
    el("b", {}, `${recognisers[name]?.[0] ?? name} (${name})`), el("span", { className: "hint" }, recognisers[name]?.[1] ?? ""))));
  const ended = !$("train-progress").hidden && !training.active;
  $("train-start").disabled = training.active || !trials.length;
  write($("train-start"), model ? "Train again" : "Train");
  $("train-progress").hidden = $("train-stop").hidden = !training.active;
  $("train-progress").value = training.progress;
  write($("train-hint"), training.active ? "Training, and testing on held-out repetitions…"
    : !trials.length ? "Record some trials in step 2 first."
    : model?.stale ? "The trials have changed since this model was trained."
    : `${model ? "Trained on" : "It will learn from"} ${count(trials.length, "trial")}.`);
  say($("train-error"), training.error && `Training failed: ${training.error}`);
  fill($("report"), [model?.report, model?.untested, model?.warnings], () => (model ? results(model) : []));
  $("to-try").hidden = !model;
  if (ended) $(training.error || !model ? "train-start" : "to-try").focus({ preventScroll: true });
}

onSubmit("train", () => post("train", { recogniser: new FormData($("train")).get("recogniser"), noRing: !$("ring").checked }));
$("train-stop").onclick = () => post("stop", { what: "training" });
