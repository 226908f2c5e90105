// Runs one check, away from the page's thread. `src/lib.rs` is the other end.

/** @typedef {{memory: WebAssembly.Memory, input(length: number): number, check(): void}} Checker */

/** @param {MessageEvent<{code: BufferSource, inputs: Uint8Array[]}>} event */
onmessage = async ({ data: { code, inputs } }) => {
  try {
    const page = {
      /** @param {number} stage */
      begin: (stage) => postMessage({ stage }),
      /** @type {(start: number, length: number) => void} */
      finish: (start, length) => postMessage({ outcome: JSON.parse(new TextDecoder().decode(view(start, length))) }),
    };
    const { instance } = await WebAssembly.instantiate(code, { page });
    const checker = /** @type {Checker} */ (instance.exports);
    /**
     * Addresses arrive as signed integers.
     * @type {(start: number, length: number) => Uint8Array}
     */
    const view = (start, length) => new Uint8Array(checker.memory.buffer, start >>> 0, length >>> 0);
    for (const bytes of inputs) view(checker.input(bytes.length), bytes.length).set(bytes);
    checker.check();
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
