// Step 5: the target test. The server moves the cursor, and this draws it.
import { $, el, figure, fill, onSubmit, post, say, write } from "./dom.js";

const directions = ["left", "right", "down", "up"];
/** @type {string[]} */
let trail = [];

/** @param {any} state */
export function render(state) {
  const { model, targets, source } = state;
  $("motion").onchange = () => render(state);
  $("motion").disabled = Boolean(targets?.active);
  const problem = !model ? "Train a model of held postures in step 3 first"
    : model.problem || (!model.proportional && !$("motion").checked ? "This model gives no strength to steer by. Train one of held postures in step 3, or steer by regression"
    : !(model.classes?.length > 2) ? "Steering takes at least two gestures" : "");
  say($("targets-problem"), problem);
  const gestures = (model?.classes ?? []).slice(1);
  directions.forEach((direction, i) => {
    const label = gestures.length >= (i < 2 ? 2 : 4) ? i + 1 : 0;
    fill($(direction), gestures, () => ["none", ...gestures].map((name, value) => el("option", { value, selected: value === label }, name)));
    $(direction).disabled = Boolean(problem || targets?.active);
  });
  const active = Boolean(targets?.active);
  const changed = $("targets-stop").hidden === active;
  $("targets-start").disabled = Boolean(problem);
  $("targets-start").hidden = active;
  $("targets-stop").hidden = !active;
  if (changed) $(active ? "targets-stop" : "targets-start").focus();
  const who = source.synthetic ? " The synthetic wearer steers." : "";
  write($("targets-progress"), active ? `Target ${targets.done + 1} of ${targets.total}.${who}`
    : targets?.done ? `Over ${targets.done} of ${targets.total} targets:` : `Eight targets, with 15 s for each.${who}`);
  const show = (/** @type {string} */ name, /** @type {number} */ digits, unit = "") => (targets?.done ? targets[name].toFixed(digits) + unit : "–");
  fill($("targets-score"), targets, () => [
    figure(show("throughput", 2), "throughput, bits a second"),
    figure(show("efficiency", 0, "%"), "path efficiency"),
    figure(show("overshoots", 2), "overshoots a target"),
    figure(show("completion", 0, "%"), "completed"),
  ]);
}

/** @param {string} id @param {number[]} centre @param {number} radius */
function place(id, [cx, cy], radius) {
  for (const [name, value] of Object.entries({ cx, cy, r: radius })) $(id).setAttribute(name, value);
}

/** @param {any} frame */
export function animate({ cursor }) {
  if ($("step-targets").hidden) return;
  const radius = cursor?.target ? cursor.width / 2 : 0;
  trail = radius ? [...trail.slice(-600), cursor.at.join()] : [];
  place("cursor", cursor?.at ?? [0, 0], 0.03);
  place("target", cursor?.target ?? [0, 0], radius);
  place("dwell", cursor?.target ?? [0, 0], radius * Math.min(cursor?.dwelt ?? 0, 1));
  $("trail").setAttribute("points", trail.join(" "));
}

onSubmit("targets-form", async () => {
  const chosen = Object.fromEntries(directions.map((direction) => [direction, Number($(direction).value)]));
  $("targets-start").textContent = "Starting…"; // a regression is trained first
  await post("target", { ...chosen, motion: $("motion").checked });
  $("targets-start").textContent = "Start";
});
$("targets-stop").onclick = () => post("stop", { what: "targets" });
