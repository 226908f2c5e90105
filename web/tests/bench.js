// Times the page and the native checker on the same files, on Linux: npm run bench -- CERT [PROBLEM]
// Set SDPCERT_CHECK to a release build. Each figure is the median processor time of some runs.

import fs from "node:fs";
import path from "node:path";
import { address, choose, launch, native } from "./browser.js";

const RUNS = 3;
/** The unit of the times in /proc. */
const TICKS_PER_SECOND = 100;

const files = process.argv.slice(2).map((file) => path.resolve(process.env.INIT_CWD ?? "", file));
const browser = await launch();
const session = await browser.newBrowserCDPSession();

/** What the page's processes have used, which includes compiling the module and drawing the result. */
async function rendererSeconds() {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** What the children that have ended have used. */
function childSeconds() {
  const [user, system] = fs.readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ").slice(13, 15);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

const [inPage, natively] = /** @type {number[][]} */ ([[], []]);
for (let run = 0; run < RUNS; run++) {
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  await page.goto(address);
  const [pageStart, nativeStart] = [await rendererSeconds(), childSeconds()];
  const { status } = await choose(page, files);
  inPage.push((await rendererSeconds()) - pageStart);
  if (!status.startsWith("Verified") || !native(files).verified) throw new Error(status);
  natively.push(childSeconds() - nativeStart);
  await page.close();
}
await browser.close();
const [ours, peer] = [inPage, natively].map((times) => times.sort((a, b) => a - b)[RUNS >> 1]);
console.log(`page ${ours.toFixed(2)} s, native ${peer.toFixed(2)} s, ratio ${(ours / peer).toFixed(1)}`);
