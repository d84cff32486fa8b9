import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "./support/fixtures.js";

/** For each step, what the views beside it must show for its text to be true. A string is the selected field's start. */
const SHOWN = {
  "partitions": ["signature", "entry count3", "first block2048", "catalog extents[0]", "data extents[0]", /Welcome to Diskl[^]*slack/, /READ\(6\): 08[^]*scStop/, /Read 1 of/],
  "hash-chains": [/Slot 4.*Slot 24.*Slot 25.*Slot 54/, "slots[24]block", "slots[56]block", "next in chainblock", /file_1a.*file_24.*file_5u/, "next in chainnone", /owned by nothing/],
  "b-trees": [/Argon/, /"Germanium".*"Helium".*"Hydrogen".*"Iron"/, /level 3.*Key 19: Germanium/, "childnode 7", /node 14, 7 records/, /previous/],
  "fat-chains": ["first cluster2", "cluster 2next is 3", "cluster 4next is 7", /File data 1–3.*File data 4–8/, /Cluster 5: Free/, /File data 1D?File data 2–4/, /Cluster 5next is 16/],
  "deleting": [/Welcome to Diskl/, /^(?!.*ReadMe).*Docs/, /2 blocks changed.*Root block.*Bitmap block/, /988: Free.*Welcome to Diskl/, /987: Free.*ReadMe/, /988: Data blockShopping(?!.*Diskl)/],
  "mfm": [/cylinder 44, head 1, sector 9/, /In the image0101011157/, /In the image0000000000/, /Data odd.*Data even/, /0x4489/, /Header checksum.*Data checksum/],
};

const OWN = `diskloupe lesson 1
title: <b>Mine</b>
url: Workbench.adf

# First
path: S/Startup-Sequence

See <i>this</i>.

# Second
lookup: 2
field: nonesuch
`;

const lessonOf = (page) => page.getByRole("region", { name: "Lesson" });

test("the first screen lists every lesson, and each is covered here", async ({ user, page }) => {
  const names = readdirSync("web/lessons").map((name) => name.replace(".txt", ""));
  expect(names.sort()).toEqual(Object.keys(SHOWN).sort());
  await expect(page.getByRole("list", { name: "Lessons" }).getByRole("button")).toHaveCount(names.length);
  await page.getByRole("button", { name: "Hash chains" }).click();
  await expect(page).toHaveURL(/lesson=hash-chains&step=1$/);
  await expect(user.header).toContainText("Sample.adf");
});

for (const [name, steps] of Object.entries(SHOWN)) {
  test(`the lesson ${name} runs to its end, and each step shows what it speaks of`, async ({ user, inspector, page }) => {
    await user.follow(`#lesson=${name}`);
    for (const [index, shown] of steps.entries()) {
      if (index > 0) await user.button("Next step").click();
      await expect(lessonOf(page)).toContainText(`Step ${index + 1} of ${steps.length}`);
      await expect(typeof shown === "string" ? inspector.currentField : page.locator(".view")).toContainText(shown);
      await expect(user.alert).toBeHidden();
    }
    await user.button("More lessons").click();
    await user.dialog.getByRole("button", { name: /^B-trees/ }).click();
    await expect(lessonOf(page)).toContainText(/B-trees.*Step 1 of/);
  });
}

test("a link to a later step makes its edits, and going back takes them back", async ({ user, inspector, page }) => {
  await user.follow("#lesson=deleting&step=3");
  await expect(inspector.changes).toContainText("Bitmap block");
  await user.button("Previous step").click();
  await expect(user.names).toHaveText(["Data", "Docs", "S"]);
  await expect(lessonOf(page)).toContainText("Step 2 of");
  await user.button("Previous step").click();
  await expect(user.button("Undo")).toBeDisabled();
  await expect(lessonOf(page)).toContainText("Step 1 of");
  await page.goBack();
  await expect(lessonOf(page)).toContainText("Step 2 of");
  await expect(user.header).toContainText("1 edit");
});

test("a lesson asks before it replaces the user's own edits", async ({ user }) => {
  await user.follow("#lesson=deleting&step=2");
  await user.newFolder("Precious");
  await user.follow("#lesson=mfm");
  await user.confirm("Cancel");
  await expect(user.row("Precious")).toBeVisible();
});

test("a teacher's lesson opens from a link with its own disk, as text, and names a line that fails", async ({ user, host, images, page }) => {
  host.floppy();
  await user.follow(`#lesson=${images.url(host.write("mine.txt", OWN))}`);
  await expect(user.selectedNames).toHaveText(["Startup-Sequence"]);
  await expect(lessonOf(page)).toContainText(/<b>Mine<\/b>.*See <i>this<\/i>/);
  await user.button("Next step").click();
  await expect(user.alert).toContainText(/Line 12 of the lesson: there is no field “nonesuch”.*slot count/);
});

test("a lesson can be downloaded, edited and opened, and a fault in it names its line", async ({ user, host, page }) => {
  await user.follow("#lesson=mfm");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: /^Download this lesson/ }).click()]);
  const text = readFileSync(await download.path(), "utf8");
  await user.button("Lessons").click();
  await user.pick("Open a lesson file", host.write("copy.txt", text.replace("lens: location", "lens: zoom")));
  await expect(user.alert).toContainText(/“copy.txt”: line 9: “zoom” is not one of/);
  await user.pick("Open a lesson file", host.write("copy.txt", text.replace("From bytes", "From octets")));
  await expect(lessonOf(page)).toContainText("From octets");
});

test("a file over the limit for lessons is refused", async ({ user, host }) => {
  await user.pick("Open a lesson file", host.write("long.txt", "x".repeat(256 * 1024 + 1)));
  await expect(user.alert).toContainText("too large to be a lesson");
});

test("the example in the teaching guide does what it says", async ({ user, host, inspector, page }) => {
  const [example] = /diskloupe lesson 1[^]*?(?=```)/.exec(readFileSync("docs/teaching.md", "utf8"));
  await user.pick("Open a lesson file", host.write("example.txt", example));
  await expect(inspector.currentField).toContainText("checksum");
  await user.button("Next step").click();
  await expect(page.getByRole("list", { name: "Findings" })).toContainText("wrong checksum");
});
