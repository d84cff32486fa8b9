// The partition editor, as a user works it.

import { truncateSync } from "node:fs";
import { expect } from "@playwright/test";

export class Editor {
  constructor(user) {
    this.user = user;
    this.bar = user.page.getByRole("navigation", { name: "Partitions" });
  }

  async openBlank(size) {
    const image = this.user.host.write("blank.img", "");
    truncateSync(image, size);
    await this.user.open(image);
  }

  /** Opens an operation's form, for the volume on show or for the disk. */
  async choose(operation) {
    await this.user.button("Edit partitions").click();
    await this.user.button(`${operation}…`, this.user.dialog).click();
    await expect(this.user.dialog.getByRole("heading")).toHaveText(operation);
  }

  async fill(fields) {
    for (const [name, text] of Object.entries(fields)) {
      await this.user.dialog.getByRole("textbox", { name, exact: true }).fill(text);
    }
  }

  async operate(operation, fields = {}) {
    await this.choose(operation);
    await this.fill(fields);
    await this.user.confirm("Apply");
  }

  async show(volume) {
    const region = this.bar.getByRole("button", { name: volume });
    await region.click();
    await expect(region).toHaveAttribute("aria-current", "true");
  }
}
