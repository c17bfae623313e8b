// Step 1: choosing a source.
import { $, connected, count, el, fill, onSubmit, post, say } from "./dom.js";

let found = ["synth:"];
let current = "";

function connect() {
  const source = $("source-name").value.trim();
  localStorage.setItem("source", source);
  post("connect", { source, baud: Number($("baud").value), rate: Number($("rate").value) });
}

function drawFound() {
  fill($("found"), [found, current], () => found.map((name) => el("button", {
    type: "button",
    "aria-pressed": name === current,
    onclick() {
      $("source-name").value = name;
      connect();
    },
  }, name === "synth:" ? "Synthetic wearer" : name)));
}

async function look() {
  try {
    const list = await (await fetch("api/sources")).json();
    found = list.found;
    fill($("kinds"), list.kinds, () => list.kinds.flatMap(([form, what]) => [el("dt", {}, form), el("dd", {}, what)]));
    if (list.error) say(document.querySelector("#step-source .error"), list.error);
  } catch {
    // The banner tells that the server has stopped.
  }
  drawFound();
}

/** @param {any} state */
export function render({ source }) {
  current = connected(source) ? source.name : "";
  drawFound();
  const faulty = (source.quality ?? []).filter(Boolean).length;
  const quality = faulty ? `${count(faulty, "channel")} cannot be trusted: check the electrodes that are marked` : "Tense your arm, and the traces should swell";
  say($("source-result"), {
    opening: `Listening to ${source.name} for its channels and rate…`,
    live: `Connected: ${count(source.quality?.length, "channel")} at ${source.rate} Hz. ${source.synthetic && !faulty ? "The signal is synthetic" : quality}`,
    ended: `The source ${source.name} has ended`,
    failed: source.error,
  }[source.status]);
  $("source-result").className = `notice ${source.status === "failed" ? "bad" : faulty || source.status === "ended" ? "warn" : ""}`;
  $("disconnect").hidden = !connected(source) && source.status !== "opening";
  $("to-record").hidden = !connected(source);
}

$("source-name").value = localStorage.getItem("source") ?? "";
onSubmit("connect", connect);
$("refresh").onclick = look;
$("disconnect").onclick = () => post("stop", { what: "source" });
drawFound();
look();
