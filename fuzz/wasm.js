// Runs one target in 32 bits: its corpus, and then seeded faults until the time is up.
// Usage: node fuzz/wasm.js MODULE TARGET SECONDS

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const MOST_MEMORY = 512 << 20;

const [path, target, seconds] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(path));
const report = (start, length) => console.error(Buffer.from(wasm.memory.buffer, start, length).toString());
const imports = { host: { report } };
// A dependency links the browser's clock in, which the library must never ask.
for (const { module: from, name } of WebAssembly.Module.imports(module)) {
  (imports[from] ??= {})[name] ??= () => {
    throw new Error(`it calls ${name}`);
  };
}
const wasm = new WebAssembly.Instance(module, imports).exports;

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
