// Runs one target in 32 bits: its corpus, and then seeded faults until the time is up.
// Usage: node fuzz/wasm.js MODULE TARGET SECONDS

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const MOST_MEMORY = 512 << 20;

const [module, target, seconds] = process.argv.slice(2);
const report = (start, length) => console.error(Buffer.from(wasm.memory.buffer, start, length).toString());
const wasm = (await WebAssembly.instantiate(readFileSync(module), { host: { report } })).instance.exports;

function hand(bytes) {
  const start = wasm.buffer(bytes.length);
  new Uint8Array(wasm.memory.buffer).set(bytes, start);
}

function attempt(input, run) {
  try {
    run();
    if (wasm.memory.buffer.byteLength > MOST_MEMORY) throw new Error("it takes too much memory");
  } catch (cause) {
    throw new Error(`${target} fails on ${input}`, { cause });
  }
}

hand(Buffer.from(target));
wasm.choose();

const corpus = join("fuzz/corpus", target);
const inputs = existsSync(corpus) ? readdirSync(corpus).map((name) => join(corpus, name)) : [];
for (const input of inputs) {
  hand(readFileSync(input));
  attempt(input, wasm.run);
}

let round = 0;
for (const end = Date.now() + seconds * 1000; Date.now() < end; round++) {
  attempt(`round ${round}`, () => wasm.run_mutant(round));
}
console.log(`${target}: ${inputs.length} inputs of the corpus, and ${round} rounds`);
