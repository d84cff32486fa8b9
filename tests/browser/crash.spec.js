// These tests expect an uncaught error, so they do without the fixture that forbids one.

import { expect, test } from "./support/fixtures.js";
import { WORKBENCH, asBytes } from "./support/host.js";
import { Storage } from "./support/storage.js";
import { User } from "./support/user.js";

test("a worker that dies in an edit is replaced, and the earlier edits of each image come back", async ({ page, site, host }) => {
  const user = new User(page, host);
  const storage = new Storage(user);
  await page.goto(site);
  const worker = await user.worker();
  await user.open(host.floppy({ name: "Other" }));
  await user.newFolder("Aside");
  await user.pick("Open beside this image", host.floppy());
  await expect(user.header).toContainText("Workbench.adf");
  await user.enter("S");
  await user.pick("Add files", host.write("Safe", "1"));
  await expect(user.row("Safe")).toBeVisible();
  await worker.evaluate(() => {
    self.FileReaderSync.prototype.readAsArrayBuffer = () => {
      reportError(new Error("crash"));
      self.postMessage = () => {};
    };
  });
  await user.pick("Add files", host.write("Fatal", "2"));
  await expect(user.alert).toContainText("has stopped, and was started again");
  await expect(storage.list.getByRole("listitem")).toHaveText([/Workbench.adf1 edit/, /Other.adf1 edit/]);

  await user.button("Restore").first().click();
  await expect(user.names).toHaveText(["Safe", "Startup-Sequence"]);
  expect(host.filesOn(await user.download("Save image"))).toEqual(asBytes({ ...WORKBENCH, "S/Safe": "1" }));
  await expect(page.getByRole("note")).toContainText("“Other.adf” are still waiting");
  await user.button("Stored edits…").click();
  await user.button("Restore", storage.list.getByRole("listitem").filter({ hasText: "Other.adf" })).click();
  await expect(user.row("Aside")).toBeVisible();
  await expect(page.getByRole("note")).toBeHidden();
});

test("without storage the page says so, and edits still outlast the worker", async ({ page, site, host }) => {
  const user = new User(page, host);
  await page.addInitScript(() => delete globalThis.caches);
  await page.goto(site);
  const worker = await user.worker();
  await user.newDisk("Amiga hardfile");
  await user.newFolder("Mine");
  await expect(new Storage(user).warning).toContainText("storage is unavailable");
  await worker.evaluate(() => void setTimeout(() => reportError(new Error("crash")))).catch(() => {});
  await user.button("Restore").click();
  await expect(user.row("Mine")).toBeVisible();
});
