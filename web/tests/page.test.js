// Uses the built page as a referee would: from a file, and offline.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, afterEach, test } from "node:test";
import { address, choose, launch, native, root, shown } from "./browser.js";

const browser = await launch();
const context = await browser.newContext({ offline: true });
const page = await context.newPage();
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sdpcert-web-"));

/** Requests, errors and breaches of the page's policy. No test may cause any. @type {string[]} */
const incidents = [];
context.on("request", (request) => request.url() === address || incidents.push(request.url()));
page.on("pageerror", (error) => incidents.push(error.message));
page.on("console", (message) => incidents.push(message.text()));
await page.goto(address);

afterEach(async () => {
  await page.goto(address);
  assert.deepEqual(incidents.splice(0), []);
});

after(async () => {
  await browser.close();
  fs.rmSync(scratch, { recursive: true });
});

const example = (/** @type {string} */ name) => path.join(root, "web/examples", name);
const status = () => page.getByRole("status").innerText();

/** @param {string} name @param {string | Uint8Array} content */
function written(name, content) {
  fs.writeFileSync(path.join(scratch, name), content);
  return path.join(scratch, name);
}

/** @param {string} folder */
function filesIn(folder) {
  const names = fs.readdirSync(path.join(root, folder));
  assert.ok(names.length > 0, folder);
  return names.map((name) => path.join(root, folder, name));
}

/** Requires that the page says what the native checker says, and returns the exit code. @param {string[]} files */
async function agreed(files) {
  const [found, expected] = [await choose(page, files), native(files)];
  const about = `${files[0]}: ${found.status}`;
  const verdict = [/^Verified/, /^Rejected\./, /^Rejected: a file is unreadable/][expected.code];
  assert.match(found.status, verdict, about);
  assert.deepEqual(found.notes, (expected.notes ?? []).map((/** @type {string} */ note) => `Warning: ${note}`), about);
  if (expected.verified) {
    assert.deepEqual(
      [found.answer, found.sentence, found.hash, found.problem],
      [expected.answer ?? "", expected.sentence, expected.problem_sha256, expected.problem],
    );
  } else {
    assert.equal(found.sentence.toLowerCase(), `${expected.error.toLowerCase()}.`, about);
  }
  return expected.code;
}

for (const [code, folder] of ["accept", "reject", "unreadable"].entries()) {
  test(`the conformance suite's folder ${folder} gets the native verdicts`, async () => {
    for (const file of filesIn(`checker/conformance/${folder}`)) assert.equal(await agreed([file]), code, file);
  });
}

test("the frozen certificates are verified against their problems", async () => {
  for (const file of filesIn("checker/tests/frozen").filter((file) => /\.(cert|json)$/.test(file))) {
    assert.equal(await agreed([file, file.replace(/\w+$/, "problem")]), 0, file);
  }
});

test("the files may come in either order, together or one by one, under any names", async () => {
  const [certificate, problem] = [written("a.sdp", fs.readFileSync(example("chsh.cert"))), example("chsh.sdp")];
  assert.match((await choose(page, [problem, certificate])).status, /^Verified\..*the problem that you gave/);
  await page.getByRole("button", { name: "Clear" }).click();
  await page.setInputFiles("input[type=file]", problem);
  await page.getByText("No certificate yet").waitFor();
  assert.match((await choose(page, [certificate])).status, /^Verified\./);
  assert.match((await choose(page, [certificate])).status, /^Verified, .*leaves open/);
  assert.match((await choose(page, [problem])).status, /^Verified\./);
});

test("a problem with the certificate's name is still compared", async () => {
  const file = (/** @type {string} */ name) => ({ name: "same", mimeType: "", buffer: fs.readFileSync(example(name)) });
  await page.setInputFiles("input[type=file]", [file("chsh.cert"), file("gap.sdp")]);
  assert.match((await shown(page)).status, /^Rejected.*another problem/);
});

test("dropped files are checked", async () => {
  const files = ["gap.cert", "gap.sdp"].map((name) => ({ name, bytes: [...fs.readFileSync(example(name))] }));
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, files);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  assert.match((await shown(page)).status, /^Verified\..*The duality gap is 1/);
});

test("another problem is rejected", async () => {
  assert.equal(await agreed([example("chsh.cert"), example("gap.sdp")]), 1);
  assert.equal(await agreed([example("nesbitt.cert"), example("too-strong.ineq")]), 1);
  assert.ok(await page.locator("#problem").isHidden());
});

test("a cut file is refused, and the next check works", async () => {
  const whole = fs.readFileSync(example("nesbitt.cert"));
  for (const length of [0, 3, 8, 9, whole.length >> 1, whole.length - 1]) {
    assert.equal(await agreed([written("cut.cert", whole.subarray(0, length))]), 2);
  }
  assert.equal(await agreed([written("whole.cert", whole), written("cut.ineq", "a/(b + ")]), 2);
  assert.equal(await agreed([example("nesbitt.cert")]), 0);
});

test("counts past 32 bits do not wrap around", async () => {
  const text = fs.readFileSync(path.join(root, "checker/tests/frozen/feasible.json"), "utf8");
  const wrapped = written("wrapped.json", text.replace(/"rank":(\d+)/, (_, rank) => `"rank":${2 ** 32 + Number(rank)}`));
  assert.notEqual(native([wrapped]).code, 0);
  assert.match((await choose(page, [wrapped])).status, /^Rejected(\.|: a file is unreadable)/);
  const certificate = written("gap.cert", fs.readFileSync(example("gap.cert")));
  for (const problem of ["psd X 4294967299\nx11 = 1", "psd X 70000\ntrace(X) = 1", "1\n1\n4294967297\n1\n1 1 1 1 1\n"]) {
    const files = [certificate, written("large.sdp", problem)];
    const verdict = native(files).code === 1 ? /^Rejected\./ : /^Rejected: a file is unreadable/;
    assert.match((await choose(page, files)).status, verdict);
  }
});

test("the deepest expressions fit on the stack", async () => {
  const certificate = written("nesbitt.cert", fs.readFileSync(example("nesbitt.cert")));
  for (const depth of [30, 62, 250, 100_000]) {
    for (const [open, close] of [["(", ")"], ["sqrt(1 + 2/", ")"], ["-", ""], ["", "/b"], ["", "^2"]]) {
      const problem = written("deep.ineq", `${open.repeat(depth)}a${close.repeat(depth)} >= 0`);
      assert.notEqual(await agreed([certificate, problem]), 0);
    }
  }
});

test("an SMT-LIB script is compared, however deep", async () => {
  assert.equal(await agreed([example("disc.cert"), example("disc.smt2")]), 0);
  const certificate = written("disc.cert", fs.readFileSync(example("disc.cert")));
  for (const depth of [60, 250, 1000, 100_000]) {
    for (const open of ["(not ", "(let ((z x)) "]) {
      const script = `(declare-const x Real) (assert ${open.repeat(depth)}(< x 0)${")".repeat(depth)}) (check-sat)`;
      assert.notEqual(await agreed([certificate, written("deep.smt2", script)]), 0);
    }
  }
});

test("a pasted problem is compared, warned about, and outdates the verdict when it changes", async () => {
  await choose(page, [example("motzkin.cert")]);
  await page.getByLabel("paste").fill("1 + x^4*y^2 + x^2*y^4 - 3*x^2*y^2");
  assert.match(await status(), /^Not checked/);
  await page.keyboard.press("Control+Enter");
  assert.match((await shown(page)).status, /^Verified\./);
  await page.getByLabel("paste").fill("1 + 0.1(6)*x");
  await page.getByRole("button", { name: "Check", exact: true }).click();
  const { status: verdict, notes } = await shown(page);
  assert.match(verdict, /^Rejected/);
  assert.match(notes.join(), /^Warning: .*repeating decimal/);
});

test("text from a file stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const { status } = await choose(page, [written(`${markup}.cert`, `{"format":"sdpcert","version":1,"<b>x</b>":1}`)]);
  assert.ok(status.includes(markup) && status.includes("<b>x</b>"), status);
  assert.equal(await page.locator("img, b").count(), 0);
});

test("the policy forbids requests and further scripts", async () => {
  const outcome = await page.evaluate(async () => {
    document.body.append(Object.assign(document.createElement("script"), { textContent: "document.title = 'ran'" }));
    return [await fetch("data:,x").then(() => "fetched", () => "refused"), document.title === "ran"];
  });
  assert.deepEqual(outcome, ["refused", false]);
  assert.match(incidents.splice(0).join(), /Content Security Policy/);
});

test("a check runs in a worker, and can be cancelled", async () => {
  // The worker never gets its input, so the check lasts however fast the machine is.
  await page.evaluate(() => void (Worker.prototype.postMessage = () => {}));
  const started = page.waitForEvent("worker");
  await page.setInputFiles("input[type=file]", example("gap.cert"));
  const worker = await started;
  const closed = new Promise((resolve) => worker.on("close", resolve));
  assert.ok(await page.getByRole("progressbar", { name: "step 1 of 3" }).isVisible());
  await page.getByRole("button", { name: "Cancel" }).click();
  await closed;
  assert.match(await status(), /^Cancelled/);
});

test("the examples work by keyboard, and fit on a phone", async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  const chooser = page.waitForEvent("filechooser");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await chooser;
  for (const name of ["Nesbitt", "Tsirelson", "Motzkin", "A duality gap", "SMT-LIB", "A false claim"]) {
    const isFocused = () => page.evaluate((name) => document.activeElement?.textContent?.startsWith(name), name);
    for (let presses = 0; !(await isFocused()); presses++) {
      assert.ok(presses < 10, name);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    assert.match((await shown(page)).status, name === "A false claim" ? /^Rejected\./ : /^Verified\./);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, name);
  }
});
