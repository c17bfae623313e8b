// The live signal. The server sends the lowest and highest value of each channel for each
// hundredth of a second. Each such column is painted once, into a ring that is then copied
// to the page, so a frame costs the same at any rate and little for each channel.
import { $, connected, el, fill, say, write } from "./dom.js";

const columns = 600;
const ring = document.createElement("canvas");
let channels = 0;
let values = new Float32Array(); // by column, channel, and low or high
let centres = new Float64Array();
let range = 0; // from the middle of a lane to its edge
let lane = 0; // pixels
let ink = "";
let unit = "";
let received = 0, painted = 0, fitted = 0; // columns
let waiting = false;

/** @param {number} n */
function reset(n) {
  channels = n;
  values = new Float32Array(columns * 2 * n).fill(NaN);
  centres = new Float64Array(n);
  range = received = painted = fitted = 0;
  lane = Math.max(8, Math.min(96, Math.floor(448 / n)));
  ring.width = $("traces").width = columns;
  ring.height = $("traces").height = lane * n;
  $("traces").style.height = `${lane * n}px`;
  $("scope").style.setProperty("--lane", `${lane}px`);
}

// All channels share one scale, so that their strengths can be compared. It is set by
// all but the widest quarter of them, which leaves out a faulty one. It grows at once and
// shrinks slowly, so that rest looks quiet after a gesture.
function fit() {
  const middles = new Float64Array(channels), reaches = new Float64Array(channels);
  for (let c = 0; c < channels; c++) {
    let sum = 0, n = 0, low = Infinity, high = -Infinity;
    for (let i = 2 * c; i < values.length; i += 2 * channels) {
      if (!Number.isFinite(values[i] + values[i + 1])) continue;
      sum += values[i] + values[i + 1];
      n += 2;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i + 1]);
    }
    if (n) [middles[c], reaches[c]] = [sum / n, Math.max(high - sum / n, sum / n - low)];
  }
  const reach = reaches.sort()[Math.floor(0.75 * channels)] || reaches[channels - 1] || 1;
  const shrinks = reach < range / 8 && received - fitted > 10 * columns;
  const colour = getComputedStyle($("traces")).color;
  if (reach > 1.2 * range || shrinks || colour !== ink || middles.some((middle, c) => Math.abs(middle - centres[c]) > 0.3 * range)) {
    if (reach > range || shrinks) [range, fitted] = [Number(((shrinks || !range ? 3 : 1.2) * reach).toPrecision(1)), received];
    [centres, ink, painted] = [middles, colour, 0];
  }
}

let lastFit = 0;

function draw() {
  waiting = false;
  if (!range || performance.now() - lastFit > 250) {
    lastFit = performance.now();
    fit();
  }
  const brush = ring.getContext("2d"), scale = lane / 2 / range;
  brush.fillStyle = ink;
  for (painted = Math.max(painted, received - columns); painted < received; painted++) {
    const x = painted % columns;
    brush.clearRect(x, 0, 1, ring.height);
    for (let c = 0; c < channels; c++) {
      const low = values[2 * (x * channels + c)], high = values[2 * (x * channels + c) + 1];
      if (!(low <= high)) continue; // lost
      const y = (/** @type {number} */ v) => Math.round(Math.max(0, Math.min(lane - 1, lane / 2 - (v - centres[c]) * scale)));
      brush.fillRect(x, c * lane + y(high), 1, y(low) - y(high) + 1);
    }
  }
  const page = $("traces").getContext("2d"), head = received % columns;
  page.clearRect(0, 0, columns, ring.height);
  page.drawImage(ring, -head, 0);
  page.drawImage(ring, columns - head, 0);
  write($("scope-range"), `6 s · ±${range} ${unit}`);
}

/** @param {any} frame */
export function animate({ trace }) {
  if (!trace) return;
  if (trace.fresh) reset(trace.channels);
  const text = atob(trace.columns), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const fresh = new Float32Array(bytes.buffer), width = 2 * channels;
  for (let i = 0; i < fresh.length; i += width) values.set(fresh.subarray(i, i + width), (received++ % columns) * width);
  if (!waiting) requestAnimationFrame(draw);
  waiting = true;
}

/** @param {any} state */
export function render({ source }) {
  const quality = source.quality ?? [];
  unit = new Set(source.units).size === 1 ? source.units[0] : "";
  $("scope-empty").hidden = connected(source);
  $("scope-box").hidden = $("scope-range").hidden = !connected(source);
  fill($("names"), [source.names, quality.length], () => quality.map((/** @type {string} */ _, /** @type {number} */ c) => el("li", {}, source.names?.[c] || String(c + 1))));
  fill($("quality"), quality, () => quality.map((/** @type {string} */ fault) => el("li", { className: fault ? "fault" : "" }, fault || "good")));
  say($("source-note"), source.note);
}
