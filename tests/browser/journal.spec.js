import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixtures.js";
import { noise } from "./support/host.js";

const stored = (page) => page.evaluate(async () => (await (await globalThis.caches.open("diskloupe-journals")).keys()).length);

async function editAndReload({ user, host, page }) {
  const image = host.floppy();
  await user.open(image);
  await user.pick("Add files", host.write("New", noise(9000)));
  await expect.poll(() => stored(page)).toBe(1);
  page.removeAllListeners("dialog");
  page.once("dialog", (warning) => warning.accept());
  await page.reload();
  return image;
}

test("edits survive a reload, and are forgotten once they are saved", async ({ user, host, page }) => {
  await user.open(await editAndReload({ user, host, page }));
  await expect(user.dialog).toContainText("Add New");
  await user.confirm("Restore");
  expect(host.filesOn(await user.download("Save image")).New).toEqual(readFileSync(host.path("New")));
  await expect.poll(() => stored(page)).toBe(0);
});

test("stored edits can be cleared", async ({ user, host, page }) => {
  await editAndReload({ user, host, page });
  await user.button("Clear them").click();
  await expect.poll(() => stored(page)).toBe(0);
});

test("a full storage is reported", async ({ user, host, page }) => {
  await user.open(host.floppy());
  await page.evaluate(() => {
    globalThis.Cache.prototype.put = () => Promise.reject(new DOMException("", "QuotaExceededError"));
  });
  await user.newFolder("New");
  await expect(user.header).toContainText("storage is full");
});
