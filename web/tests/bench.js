// Times the page and the native checker on the same files: npm run bench -- CERT [PROBLEM]
// Set SDPCERT_CHECK to a release build. Both figures are the least wall time of some runs.

import path from "node:path";
import { address, choose, launch, native } from "./browser.js";

const RUNS = 3;
const files = process.argv.slice(2).map((file) => path.resolve(process.env.INIT_CWD ?? "", file));
const browser = await launch();
const page = await browser.newPage();
page.setDefaultTimeout(0);
let [inPage, natively] = [Infinity, Infinity];
for (let run = 0; run < RUNS; run++) {
  await page.goto(address);
  const { status, time } = await choose(page, files);
  if (!status.startsWith("Verified")) throw new Error(status);
  inPage = Math.min(inPage, parseFloat(time));
  const start = performance.now();
  native(files);
  natively = Math.min(natively, (performance.now() - start) / 1000);
}
await browser.close();
console.log(`page ${inPage.toFixed(2)} s, native ${natively.toFixed(2)} s, ratio ${(inPage / natively).toFixed(1)}`);
