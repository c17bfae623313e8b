// Follows the server's events, and shows the step that the address names. The server holds
// all state; each step draws it in render, and what changes all the time in animate.
import { $, connected, count, post, say, write } from "./dom.js";
import * as source from "./source.js";
import * as record from "./record.js";
import * as train from "./train.js";
import * as tryIt from "./try.js";
import * as targets from "./targets.js";
import * as scope from "./scope.js";

const steps = { source, record, train, try: tryIt, targets };
const parts = [...Object.values(steps), scope];
let state, events;
let heard = performance.now();

/** @param {boolean} focus */
function route(focus) {
  const current = Object.keys(steps).find((name) => `#${name}` === location.hash) ?? "source";
  for (const name of Object.keys(steps)) {
    $(`step-${name}`).hidden = name !== current;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === current ? "step" : null;
    say($(`step-${name}`).querySelector(".error"));
  }
  if (focus) $(`step-${current}`).querySelector("h2").focus();
}

function render() {
  const s = state.source;
  const done = [connected(s), state.trials.length, state.model, state.model?.commands?.length, state.targets?.done];
  for (const [i, link] of document.querySelectorAll("nav a").entries()) link.classList.toggle("done", Boolean(done[i]));
  document.body.classList.remove("offline");
  $("status").className = `pill ${s.status}`;
  write($("status"), {
    none: "No source",
    opening: "Listening…",
    live: `${s.synthetic ? "Synthetic wearer" : s.name} · ${count(s.quality?.length, "channel")} · ${s.rate} Hz`,
    stalled: "Stalled",
    ended: "The source has ended",
    failed: "The source has failed",
  }[s.status]);
  say($("banner"), s.status === "stalled" ? `No samples are coming from ${s.name}. Check its cable and its power. Everything waits, and goes on when they return` : "");
  for (const part of parts) part.render(state);
}

function offline() {
  document.body.classList.add("offline");
  $("status").className = "pill failed";
  write($("status"), "No server");
  say($("banner"), "The server has stopped. Every finished trial is on disk. Start “semg serve” again, and this page will go on");
}

// A hidden page lets go of its connection, since a browser allows only a few.
function listen() {
  events?.close();
  if (document.hidden) return;
  heard = performance.now();
  events = new EventSource("api/events");
  events.onerror = offline;
  events.addEventListener("state", (event) => {
    state = JSON.parse(event.data) ?? state;
    if (state) render();
  });
  events.addEventListener("frame", (event) => {
    heard = performance.now();
    const frame = JSON.parse(event.data);
    if (frame && state) for (const part of parts) part.animate?.(frame, state);
  });
}

setInterval(() => {
  if (!document.hidden && performance.now() - heard > 5000) {
    offline();
    listen();
  }
}, 1000);
addEventListener("hashchange", () => route(true));
document.addEventListener("visibilitychange", listen);
addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  if (state?.recording.active) post("stop", { what: "recording" });
  if (state?.targets?.active) post("stop", { what: "targets" });
});
route(false);
listen();
