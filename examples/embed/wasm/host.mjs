// @ts-check
// Prints the gestures in lines of comma-separated samples:
//
//   node --require "$(go env GOROOT)/lib/wasm/wasm_exec.js" host.mjs semg.wasm MODEL <samples.csv
//
// A page loads wasm_exec.js with a script tag, and the two files with fetch.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

/**
 * @template T
 * @param {T | Error} result
 * @returns {T}
 */
function check(result) {
  if (result instanceof Error) throw result;
  return result;
}

const go = new globalThis.Go();
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), go.importObject);
go.run(instance);

/** @type {{channels: number, rate: number, push: (samples: Float64Array) => string[] | Error}} */
const stream = check(globalThis.semgOpen(readFileSync(process.argv[3])));
for await (const line of createInterface({ input: process.stdin })) {
  const sample = Float64Array.from(line.split(","), parseFloat);
  if (sample.every(Number.isNaN)) continue; // a header
  for (const gesture of check(stream.push(sample))) console.log(gesture);
}
