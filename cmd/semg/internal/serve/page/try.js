// Step 4: the model at work, and how to take it away.
import { $, el, fill, post, say, setBar, titled, write } from "./dom.js";

const shownFor = 2; // seconds that a command stays up

/** @param {any} state */
export function render({ model, source }) {
  say($("try-problem"), model ? model.problem : "Train a model in step 3 first");
  $("try-live").hidden = !model || Boolean(model.problem);
  $("take").hidden = !model;
  $("to-targets").hidden = !model?.proportional;
  if (!model) return;
  for (const element of document.querySelectorAll(".strength")) element.hidden = !model.proportional;
  $("ask").hidden = !source.synthetic;
  fill($("acts"), model.classes, () => (model.classes ?? []).slice(1).map((/** @type {string} */ name, /** @type {number} */ i) =>
    el("button", { type: "button", onclick: () => post("act", { label: i + 1 }) }, name)));
  write($("commands"), model.commands?.length ? `Latest: ${model.commands.join(" · ")}` : "Make a gesture.");
  fill($("findings"), model.findings, () => (model.findings?.length ? [titled("What the recogniser has found", model.findings)] : []));
  // A name is put in a command line only if no shell could read anything into it.
  write($("run-line"), `semg run -model model.semg ${/^\w[\w:/.,=-]*$/.test(source.name) ? source.name : "SOURCE"}`);
}

/** @param {any} frame @param {any} state */
export function animate({ output, now }, { source }) {
  if (source.status !== "live" || now - output?.end > shownFor) output = null;
  write($("gesture"), output?.gesture ?? (source.status === "live" ? "rest" : "no signal"));
  $("decision").classList.toggle("on", output?.label > 0);
  for (const name of ["confidence", "strength"]) {
    setBar(name, output?.[name] ?? 0);
    write($(`${name}-text`), output ? `${Math.round(100 * output[name])}%` : "–");
  }
}

fetch("main.go").then(async (response) => write($("code"), await response.text()));
$("copy").onclick = () => navigator.clipboard.writeText($("code").textContent).then(
  () => write($("copy"), "Copied"),
  () => getSelection().selectAllChildren($("code")));
