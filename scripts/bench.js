// The measurements of scripts/bench. It prints them as Markdown tables.

import { execSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const KINDS = { FFS: "amiga-hardfile", HFS: "mac-volume", Human68k: "x68000-scsi" };
const home = mkdtempSync(join(process.argv[2], "diskloupe-bench-"));

/** @param {string} line */
const run = (line) => execSync(line, { cwd: home, env: { ...process.env, HOME: home }, stdio: ["ignore", "ignore", "pipe"], maxBuffer: 1 << 28 });

/**
 * The best of three, in milliseconds.
 * @param {string} prepare
 * @param {string} line
 */
function time(prepare, line) {
  const once = () => {
    run(prepare);
    const start = performance.now();
    run(line);
    return performance.now() - start;
  };
  return Math.min(once(), once(), once());
}

let state = 1;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

/**
 * @param {number} files
 * @param {number} folders
 * @param {() => number} size
 */
function plantTree(files, folders, size) {
  run("rm -rf TREE");
  for (let number = 0; number < files; number++) {
    const folder = join(home, "TREE", `D${number % folders}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `F${number}.DAT`), randomBytes(size()));
  }
}

/** @param {string} kind */
const fresh = (kind) => `rm -f disk.hdf; diskloupe new disk.hdf --kind ${kind} --size 512M`;
const EMPTY_OUT = "rm -rf out; mkdir out";
const PUT = "diskloupe put disk.hdf TREE --in-place";

/** @type {Record<string, Record<string, [string, string]>>} */
const PEERS = {
  FFS: {
    add: ["xdftool", "xdftool disk.hdf write TREE"],
    extract: ["unadf", "unadf disk.hdf -d out"],
    list: ["unadf", "unadf -lr disk.hdf"],
  },
  HFS: {
    add: ["hfsutils", 'hmount disk.hdf; for d in $(ls TREE); do hmkdir ":$d"; hcopy -r TREE/"$d"/* ":$d:"; done'],
    extract: ["hfsutils", 'hmount disk.hdf; for d in $(ls TREE); do mkdir out/"$d"; hcopy -r ":TREE:$d:*" out/"$d"; done'],
    list: ["hfsutils", "hmount disk.hdf; hls -lR"],
  },
  Human68k: {},
};

function besidePeers() {
  plantTree(10_000, 100, () => Math.min(4 << 20, Math.round(Math.exp(8.5 + 1.7 * normal()))));
  const copy = time("rm -rf out", "cp -r TREE out");
  console.log(`\`cp -r\` takes ${copy.toFixed(0)} ms. As multiples of that:\n\n| Volume | Job | Diskloupe | Peer |\n|---|---|---|---|`);
  for (const [name, kind] of Object.entries(KINDS)) {
    const jobs = [["add", fresh(kind), PUT], ["extract", EMPTY_OUT, "diskloupe get disk.hdf --to out"], ["list", "true", "diskloupe ls -R disk.hdf"]];
    for (const [job, prepare, line] of jobs) {
      const [peer, command] = PEERS[name][job] ?? [];
      const theirs = command ? `${peer} ${(time(prepare, command) / copy).toFixed(2)}` : "";
      console.log(`| ${name} | ${job} | ${(time(prepare, line) / copy).toFixed(2)} | ${theirs} |`);
    }
  }
}

function scaling() {
  console.log("\n30,000 small files, as multiples of the time for 3,000:\n\n| Volume | Folders | Add | List | Check |\n|---|---|---|---|---|");
  for (const folders of [100, 1]) {
    const [few, many] = [3000, 30_000].map((files) => {
      plantTree(files, folders, () => 100);
      return Object.values(KINDS).map((kind) => [time(fresh(kind), PUT), time("true", "diskloupe ls -R disk.hdf"), time("true", "diskloupe check disk.hdf")]);
    });
    Object.keys(KINDS).forEach((name, row) => {
      console.log(`| ${name} | ${folders} | ${many[row].map((taken, job) => (taken / few[row][job]).toFixed(1)).join(" | ")} |`);
    });
  }
}

try {
  besidePeers();
  scaling();
} finally {
  rmSync(home, { recursive: true });
}
