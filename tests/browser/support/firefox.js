// An ordinary Firefox, which Playwright cannot drive. Puppeteer does, through WebDriver BiDi.

import { mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";

/** Puppeteer switches off updates and telemetry. With no names resolved, nothing else can call home. */
const NO_NETWORK = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "dom.push.connection.enabled": false,
};

export class Firefox {
  errors = [];

  static async start(host) {
    const downloads = host.path("downloads");
    mkdirSync(downloads);
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: process.env.FIREFOX,
      timeout: 0,
      defaultViewport: { width: 1360, height: 800 },
      extraPrefsFirefox: {
        ...NO_NETWORK,
        "browser.download.folderList": 2,
        "browser.download.dir": downloads,
        "browser.download.alwaysOpenPanel": false,
        "dom.disable_beforeunload": true,
      },
    });
    const firefox = Object.assign(new Firefox(), { browser, downloads, page: await browser.newPage() });
    firefox.page.setDefaultTimeout(60_000);
    firefox.page.on("pageerror", (error) => firefox.errors.push(error.message));
    return firefox;
  }

  /** Waits for an element that matches a selector and holds a text. */
  find(selector, text = "") {
    const search = (selector, text) => [...document.querySelectorAll(selector)].find((it) => !it.disabled && it.textContent.includes(text));
    return this.page.waitForFunction(search, { polling: 50 }, selector, text);
  }

  async click(selector, text, options) {
    await (await this.find(selector, text)).click(options);
  }

  async pick(label, path) {
    await (await this.find(`input[aria-label="${label}"]`)).uploadFile(path);
  }

  /** Gives the download's path. Until it is complete, an empty file holds its place. */
  async download(button, name) {
    await this.click("button", button);
    const path = join(this.downloads, name);
    const isComplete = () => statSync(path, { throwIfNoEntry: false })?.size > 0 && !readdirSync(this.downloads).some((it) => it.endsWith(".part"));
    await expect.poll(isComplete).toBe(true);
    return path;
  }
}
