// Checks one file away from the page's thread, and then looks up places in it.

/** @type {wasm_bindgen.IfcFile} */
let opened;

/** @param {Reply} message */
const reply = (message) => self.postMessage(message);

/** @param {string} packed The module, by gzip and in base 64. */
async function loadModule(packed) {
  const binary = atob(packed);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  wasm_bindgen.initSync({ module: await new Response(unpacked).arrayBuffer() });
}

/** @param {File} file */
async function readInput(file) {
  const PIECE = 4 << 20;
  const input = wasm_bindgen.Input.new(file.name, file.size);
  for (let start = 0; start === 0 || start < file.size; start += PIECE) {
    reply({ kind: "stage", stage: "Reading", share: start / (file.size || 1) });
    const piece = await file.slice(start, start + PIECE).arrayBuffer().catch(() => {
      throw `${file.name}: cannot be read. It may be a folder, or have changed since; choose the file again.`;
    });
    input.push(new Uint8Array(piece));
  }
  return input;
}

/** @param {CheckJob} job @returns {Promise<Reply>} */
async function runCheck({ module, ifc, design, tolerance }) {
  await loadModule(module);
  const designInput = design && (await readInput(design));
  const ifcInput = await readInput(ifc);
  reply({ kind: "stage", stage: "Indexing" });
  opened = wasm_bindgen.IfcFile.new(ifcInput);
  reply({ kind: "stage", stage: "Checking" });
  const { json, html } = opened.check(designInput, tolerance);
  const [{ findings, suggestion }] = JSON.parse(json).files;
  return {
    kind: "checked",
    html,
    json: new Blob([json], { type: "application/json" }),
    alignments: JSON.parse(opened.alignments()),
    findings: findings.length,
    suggestion,
  };
}

/** @param {LookupJob} job @returns {Reply} */
function runLookup({ alignment, where }) {
  const place = typeof where === "string" ? opened.at_station(alignment, where) : opened.at_distance(alignment, where);
  return { kind: "place", ...JSON.parse(place) };
}

self.onmessage = async (/** @type {MessageEvent<CheckJob | LookupJob>} */ { data: job }) => {
  try {
    reply(job.kind === "check" ? await runCheck(job) : runLookup(job));
  } catch (thrown) {
    // An error of the file's comes as text. Anything else leaves the module unfit for use.
    if (typeof thrown === "string") {
      reply({ kind: job.kind === "check" ? "failed" : "no place", message: thrown });
    } else {
      const advice = "The browser may lack the memory for this file; the command `ifc-gauge check` needs less.";
      reply({ kind: "failed", message: `The work stopped (${thrown}). ${advice}` });
    }
  }
};
