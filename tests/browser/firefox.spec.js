import { readFileSync } from "node:fs";
import { Firefox } from "./support/firefox.js";
import { expect, test as base } from "./support/fixtures.js";
import { WORKBENCH, asBytes, noise } from "./support/host.js";

const test = base.extend({
  gecko: async ({ host, site }, use) => {
    const gecko = await Firefox.start(host);
    await gecko.page.goto(site);
    await use(gecko);
    await gecko.browser.close();
    expect(gecko.errors).toEqual([]);
  },
});

test("in Firefox a disk is opened, browsed, extracted from, added to, restored and saved", async ({ gecko, host }) => {
  test.slow();
  const image = host.floppy();
  await gecko.pick("Open disk image", image);
  await gecko.click("[role=treeitem]", "C");
  await gecko.click("[role=gridcell]", "Dir");
  await gecko.find("[role=row][aria-selected=true]", "Dir");
  expect(readFileSync(await gecko.download("Extract", "Dir"))).toEqual(WORKBENCH["C/Dir"]);
  await gecko.pick("Add files", host.write("New", noise(90_000)));
  await gecko.find("[role=gridcell]", "New");

  await expect.poll(() => gecko.page.evaluate(async () => Boolean(await caches.match("/journal/1")))).toBe(true);
  await gecko.page.reload();
  await gecko.pick("Open disk image", image);
  await gecko.click("dialog button", "Restore");
  await gecko.find("[role=status]", "Restored 1 edit");
  expect(host.filesOn(await gecko.download("Save image", "Workbench.adf"))).toEqual(asBytes({ ...WORKBENCH, "C/New": noise(90_000) }));

  // An emulator writes in place, which leaves the size as it was.
  host.amitool("xdftool", image, ["makedir", "Theirs"]);
  await gecko.click("button", "Save image");
  await gecko.find("[role=alert]", "has changed");
});
