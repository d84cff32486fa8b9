import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixtures.js";
import { noise } from "./support/host.js";

test("a handler is stored on an Amiga drive, where rdbtool finds it", async ({ user, editor, host }) => {
  const handler = Buffer.concat([Buffer.from([0, 0, 3, 0xf3]), Buffer.from("$VER: pfs3aio 19.2 (1.1.2020)\0\0\0"), noise(4920 - 36)]);
  await user.newDisk("Amiga hard disk", { Size: "10M" });
  await editor.choose("Add or replace a file system handler");
  await user.dialog.getByLabel(/^Handler/).setInputFiles(host.write("Notes", "no program"));
  await user.button("Apply", user.dialog).click();
  await expect(user.dialog.getByRole("alert")).toContainText("no handler");
  await user.dialog.getByLabel(/^Handler/).setInputFiles(host.write("pfs3aio", handler));
  await user.confirm("Apply");
  const saved = await user.download("Save image");
  expect(host.amitool("rdbtool", saved, ["info"], ["fsget", "0", "judged"])).toMatch(/PFS3.*version=19\.2/);
  expect(readFileSync(host.path("judged"))).toEqual(handler);
});

test("a Macintosh drive takes the driver of a donor", async ({ user, editor, host }) => {
  const [donor, driver] = [Buffer.alloc(1 << 20), noise(2048)];
  const write = (at, ...words) => words.forEach((word, index) => donor.writeUInt16BE(word, at + 2 * index));
  write(0, 0x4552, 512, 0, 2048, 0, 0, 0, 0, 1, 0, 64, 4, 1);
  [["Apple", "Apple_partition_map", 1, 63], ["Donated", "Apple_Driver43", 64, 32]].forEach(([name, type, start, length], index) => {
    const at = 512 * (index + 1);
    write(at, 0x504d, 0, 0, 2, 0, start, 0, length);
    write(at + 84, 0, length);
    donor.write(name, at + 16);
    donor.write(type, at + 48);
  });
  driver.copy(donor, 64 * 512);
  await user.newDisk("Macintosh hard disk", { Size: "10M" });
  await editor.choose("Copy drivers from a donor");
  await user.pick("Donor image", host.write("donor.hda", donor));
  await user.confirm("Apply");
  await expect(editor.bar).toContainText("Donated");
  const saved = await user.download("Save image");
  const bytes = readFileSync(saved);
  expect(bytes.subarray(512 * bytes.readUInt32BE(18)).subarray(0, driver.length)).toEqual(driver);
  expect(host.run("parted", "--script", saved, "print")).toContain("Donated");
});
