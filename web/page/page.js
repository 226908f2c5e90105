// Collects the user's files, has a worker check them, and shows what the checker says.
// Text reaches the page only through `textContent` and `value`, so it is never taken for markup.

/**
 * What `sdpcert-check --json --print-problem` prints, with the exit code and a remark.
 * @typedef {{verified: true, answer?: string, sentence: string, remark: string, claim: string, problem: string,
 *   problem_sha256: string, matches: string | null, notes: string[]}} Accepted
 * @typedef {{verified: false, code: number, error: string, notes?: string[]}} Refused
 * @typedef {{stage: number} | {outcome: Accepted | Refused} | {failure: string}} Message
 */

/** The checker's stages, by their index. */
const STAGES = ["Reading the files", "Verifying the proof", "Comparing the problems"];
/** The checker refuses a file of more than 2^28 bytes, and one more byte is enough to show that. */
const MOST_BYTES = 2 ** 28 + 1;
/** A browser is slow to lay out more characters than this. */
const MOST_SHOWN = 50_000;
/** The exit code for a certificate that was read and found wanting. */
const REJECTED = 1;
const LEFT_OPEN =
  "That leaves open whether it is the problem that you care about: a certificate can be correct, and about something else. " +
  "Add the problem’s file, or read the problem below.";
const NO_DISPROOF = "This does not show that the claim is false, only that these files do not prove it.";

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const chooser = /** @type {HTMLInputElement} */ (element("files"));
const pasted = /** @type {HTMLTextAreaElement} */ (element("text"));
const status = /** @type {HTMLElement} */ (document.querySelector("[role=status]"));

/** @type {{certificate?: File, problem?: File}} */
let chosen = {};
/** The pasted problem, if an example put it there. */
let exampleText = "";
/** The whole of the problem that is shown. */
let problemAsRead = "";
/** Aborted as soon as what is being read or checked is no longer what the user wants. */
let current = new AbortController();

/** The content of a file that is built into the page, in base 64. @param {string} name */
const encoded = (name) => element(name).textContent ?? "";

/** @param {string} name */
function builtIn(name) {
  const text = atob(encoded(name));
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

const checkerCode = builtIn("checker.wasm");

/**
 * Ends any check, and replaces the result.
 * @param {"idle" | "running" | "verified" | "uncompared" | "rejected"} state
 * @param {{verdict: string, answer?: string, sentence?: string, remark?: string, notes?: string[]}} texts
 */
function show(state, { verdict, answer = "", sentence = "", remark = "", notes = [] }) {
  current.abort();
  current = new AbortController();
  if (document.activeElement === element("cancel")) status.focus();
  for (const [id, text] of Object.entries({ verdict, answer, sentence, remark })) element(id).textContent = text;
  element("warnings").replaceChildren(
    ...notes.map((note) => Object.assign(document.createElement("li"), { textContent: `Warning: ${note}` })),
  );
  element("result").dataset.state = state;
  element("running").hidden = state !== "running";
  element("evidence").hidden = true;
  element("chosen").hidden = !chosen.certificate && !chosen.problem;
  element("certificate-name").textContent = chosen.certificate?.name ?? "none";
  element("problem-name").textContent = chosen.problem?.name ?? (pasted.value.trim() ? "the text below" : "none");
}

/** @type {(outcome: Accepted | Refused, seconds: number) => void} */
function showOutcome(outcome, seconds) {
  if (!outcome.verified) {
    const verdict = outcome.code === REJECTED ? "Rejected." : "Rejected: a file is unreadable, or past a limit.";
    const sentence = `${outcome.error.replace(/^the certificate /, "The certificate ")}.`;
    return show("rejected", { verdict, sentence, remark: NO_DISPROOF, notes: outcome.notes });
  }
  if (outcome.matches) {
    show("verified", { ...outcome, verdict: "Verified." });
  } else {
    const verdict = "Verified, for the certificate’s own problem.";
    show("uncompared", { ...outcome, verdict, remark: `${outcome.remark} ${LEFT_OPEN}` });
  }
  problemAsRead = outcome.problem;
  element("problem").textContent = problemAsRead.slice(0, MOST_SHOWN);
  element("abridged").hidden = problemAsRead.length <= MOST_SHOWN;
  element("hash").textContent = outcome.problem_sha256;
  element("claim").textContent = outcome.claim;
  element("time").textContent = `${seconds.toFixed(2)} s`;
  element("evidence").hidden = false;
}

/** @param {unknown} cause */
function showFailure(cause) {
  show("rejected", {
    verdict: "Rejected: the check could not be finished.",
    sentence: `The browser could not read a file, or ran out of memory (${String(cause)}).`,
    remark: "This says nothing about the claim. Choose the files again, or use the command sdpcert-check.",
  });
}

function showIdle() {
  show("idle", { verdict: "No certificate yet", sentence: "Choose one, or try an example below." });
}

/** A file's name and content, as the checker takes them. @param {File} file */
async function inputsOf(file) {
  return [new TextEncoder().encode(file.name), new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer())];
}

async function check() {
  if (!chosen.certificate) return showIdle();
  const problem = chosen.problem ?? (pasted.value.trim() ? new File([pasted.value], "The pasted problem") : undefined);
  show("running", { verdict: "Checking…" });
  const { signal } = current;
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  let stage = 0;
  const tick = () => {
    element("stage").textContent = `${STAGES[stage]} (step ${stage + 1} of ${STAGES.length}), ${Math.floor(seconds())} s`;
  };
  tick();
  const clock = setInterval(tick, 250);
  signal.addEventListener("abort", () => clearInterval(clock));
  element("result").scrollIntoView({ block: "nearest" });
  try {
    const inputs = (await Promise.all([chosen.certificate, ...(problem ? [problem] : [])].map(inputsOf))).flat();
    if (signal.aborted) return;
    const worker = new Worker(`data:text/javascript;base64,${encoded("worker.js")}`);
    signal.addEventListener("abort", () => worker.terminate());
    /** @param {MessageEvent<Message>} event */
    const hear = ({ data }) => {
      if ("stage" in data) stage = data.stage;
      else if ("failure" in data) showFailure(data.failure);
      else showOutcome(data.outcome, seconds());
      if (signal.aborted) status.scrollIntoView({ block: "nearest" });
    };
    worker.addEventListener("message", hear, { signal });
    worker.addEventListener("error", (event) => showFailure(event.message), { signal });
    const buffers = inputs.map((bytes) => bytes.buffer);
    worker.postMessage({ code: checkerCode, inputs }, buffers);
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

/**
 * How much a file looks like a certificate: 2 by its content, 1 by its name alone, or 0. This only
 * sorts the files; the checker judges them.
 * @param {File} file
 */
async function likeness(file) {
  // The binary encoding starts with a byte that is not UTF-8.
  const start = await file.slice(0, 1024).text();
  return /^(\uFFFDSDPCERT|\s*\{\s*")/.test(start) ? 2 : Number(/\.(cert|json)$/i.test(file.name));
}

/** Takes a certificate, a problem or both. A second certificate starts afresh. @param {File[]} files */
async function take(files) {
  if (files.length === 0) return;
  show("idle", { verdict: "Opening…" });
  const { signal } = current;
  const scores = await Promise.all(files.map((file) => likeness(file).catch(() => 0)));
  if (signal.aborted) return;
  if (files.length > 2 || (scores[0] === 2 && scores[1] === 2)) {
    chosen = {};
    return show("idle", { verdict: "Too many files", sentence: "Choose one certificate, and at most one problem." });
  }
  if (files.length === 2) {
    const [certificate, problem] = scores[0] >= scores[1] ? files : [files[1], files[0]];
    chosen = { certificate, problem };
  } else if (scores[0] > 0) {
    chosen = { certificate: files[0], problem: chosen.certificate ? undefined : chosen.problem };
  } else {
    chosen.problem = files[0];
  }
  if (chosen.problem || pasted.value === exampleText) pasted.value = exampleText = "";
  await check();
}

chooser.addEventListener("change", () => {
  const files = [...(chooser.files ?? [])];
  // Otherwise choosing the same file again would be no change.
  chooser.value = "";
  void take(files);
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    element("drop").classList.toggle("is-target", type === "dragover");
    if (type === "drop") void take([...event.dataTransfer.files]);
  });
}

// A verdict must never stand beside a problem that it is not about.
pasted.addEventListener("input", () => {
  chosen.problem = undefined;
  if (!chosen.certificate) return showIdle();
  show("idle", { verdict: "Not checked yet", sentence: "The problem has changed. Press Check." });
});

pasted.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void check();
});

element("check").addEventListener("click", () => void check());
element("cancel").addEventListener("click", () => show("idle", { verdict: "Cancelled", sentence: "Nothing was decided." }));

element("clear").addEventListener("click", () => {
  chosen = {};
  pasted.value = "";
  showIdle();
});

element("save").addEventListener("click", () => {
  const href = URL.createObjectURL(new Blob([problemAsRead], { type: "text/plain" }));
  Object.assign(document.createElement("a"), { href, download: "problem-as-read.txt" }).click();
});

for (const button of document.querySelectorAll("button")) {
  const { certificate, problem } = button.dataset;
  if (!certificate || !problem) continue;
  button.addEventListener("click", () => {
    chosen = { certificate: new File([builtIn(certificate)], certificate) };
    pasted.value = new TextDecoder().decode(builtIn(problem));
    exampleText = pasted.value;
    void check();
  });
}
