// Opens the built page in Chromium, and runs the native checker beside it.

import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const address = pathToFileURL(path.join(root, "web/dist/sdpcert-check.html")).href;
const checker = path.resolve(root, process.env.SDPCERT_CHECK ?? "target/debug/sdpcert-check");

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * The exit code and the JSON of the native checker. Messages name the files as the page does, so
 * they must lie in one folder.
 * @param {string[]} files
 */
export function native(files) {
  const names = files.map((file) => path.relative(path.dirname(files[0]), file));
  const run = spawnSync(checker, [...names, "--json", "--print-problem"], { cwd: path.dirname(files[0]), maxBuffer: 2 ** 30 });
  if (run.error) throw run.error;
  return { code: run.status, ...JSON.parse(run.stdout.toString()) };
}

/** Waits for a verdict, and returns all that the page then shows. @param {Page} page */
export async function shown(page) {
  const found = await page.waitForFunction(() => {
    const text = (/** @type {string} */ query) => document.querySelector(query)?.textContent ?? "";
    const status = text("[role=status]");
    const notes = [...document.querySelectorAll("#warnings li")].map((item) => item.textContent);
    const [answer, sentence, problem, hash] = ["#answer", "#sentence", "#problem", "#hash"].map(text);
    return /^(Verified|Rejected)/.test(status) && { status, answer, sentence, problem, hash, notes };
  });
  return /** @type {Exclude<Awaited<ReturnType<typeof found.jsonValue>>, false>} */ (await found.jsonValue());
}

/** Chooses files, and waits for the verdict. @param {Page} page @param {string[]} files */
export async function choose(page, files) {
  await page.setInputFiles("input[type=file]", files);
  return shown(page);
}
