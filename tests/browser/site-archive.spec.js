import { execFileSync, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, test } from "./support/fixtures.js";

test("the site's archive runs on a plain static server", async ({ user, host, page }) => {
  const folder = host.path("unpacked");
  mkdirSync(folder);
  execFileSync("tar", ["-xzf", "target/diskloupe-site.tar.gz", "-C", folder]);
  const server = spawn("python3", ["-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", folder, "0"], { stdio: ["ignore", "pipe", "ignore"] });
  try {
    const { value: greeting } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    await page.goto(`http://127.0.0.1:${/port (\d+)/.exec(greeting)[1]}/`);
    await user.open(host.floppy());
    await expect(user.row("ReadMe")).toBeVisible();
  } finally {
    server.kill();
  }
});
