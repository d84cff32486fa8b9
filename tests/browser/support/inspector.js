// The Blocks tab, as a user meets it.

import { expect } from "@playwright/test";

export class Inspector {
  constructor(user) {
    const { page } = user;
    this.user = user;
    this.map = page.getByRole("application", { name: "Block map" });
    this.legend = page.getByRole("list", { name: "Legend" });
    this.block = page.getByRole("region", { name: "Block", exact: true });
    this.title = this.block.getByRole("heading", { level: 2 });
    this.bytes = page.getByRole("application", { name: "Bytes" });
    this.fields = page.getByRole("list", { name: "Fields" });
    this.currentField = this.fields.locator("[aria-current]");
    this.chosenBytes = this.bytes.locator("b:not(.text) .chosen");
    this.changes = page.getByRole("group", { name: "Changed blocks" });
  }

  field(name) {
    return this.fields.getByRole("listitem").filter({ has: this.user.page.getByText(name, { exact: true }) });
  }

  async select(name) {
    await this.field(name).getByRole("button").first().click();
    await expect(this.currentField).toContainText(name);
  }

  async goTo(unit, number) {
    await this.user.page.getByRole("combobox", { name: "Go to" }).selectOption(unit);
    await this.user.page.getByRole("textbox", { name: "Number" }).fill(String(number));
    await this.user.button("Go").click();
  }

  async surveyed() {
    await expect(this.map).toHaveAttribute("aria-busy", "false");
  }

  async change(text, { fixChecksum }) {
    await this.user.button("Change").click();
    await this.user.dialog.getByRole("textbox").fill(text);
    await this.user.dialog.getByLabel("Fix the checksum").setChecked(fixChecksum);
    await this.user.confirm("Change");
  }

  /** The middle of the first square whose colour is that of a CSS property, which fails if there is none. */
  async square(property) {
    await this.surveyed();
    const position = await this.map.evaluate((canvas, property) => {
      const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(property).slice(1), 16);
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] === 255 && ((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === wanted) {
          return { x: ((at / 4) % canvas.width) + 3, y: Math.floor(at / 4 / canvas.width) + 3 };
        }
      }
    }, property);
    expect(position).toBeDefined();
    return { position };
  }
}
