// What every test starts with: the page, freshly loaded, and a folder for its own files.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { Editor } from "./editor.js";
import { Host } from "./host.js";
import { ImageServer } from "./image-server.js";
import { Inspector } from "./inspector.js";
import { delayRequests } from "./lag.js";
import { serve } from "./server.js";
import { Storage } from "./storage.js";
import { User } from "./user.js";

export { expect };

export const test = base.extend({
  context: async ({ context }, use) => {
    await context.addInitScript(delayRequests, Number(process.env.DISKLOUPE_LAG ?? 0));
    await use(context);
  },

  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await serve();
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],

  // eslint-disable-next-line no-empty-pattern
  host: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), "diskloupe-"));
    await use(new Host(folder));
    rmSync(folder, { recursive: true });
  },

  images: async ({ host }, use) => {
    const images = await ImageServer.start(host);
    await use(images);
    images.close();
  },

  editor: ({ user }, use) => use(new Editor(user)),

  inspector: ({ user }, use) => use(new Inspector(user)),

  storage: ({ user }, use) => use(new Storage(user)),

  // A test also fails if the page panics, breaks its policy, or calls alert() or confirm().
  user: async ({ page, site, host }, use) => {
    const complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => {
      if (/panicked|Content Security Policy/.test(message.text())) complaints.push(message.text());
    });
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") complaints.push(`${dialog.type()}()`);
      dialog.dismiss();
    });
    await page.goto(site);
    await use(new User(page, host));
    expect(complaints).toEqual([]);
  },
});
