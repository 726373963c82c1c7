// Takes the files, hands them to a worker, and shows what it answers.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [_kind]
 */
// eslint-disable-next-line no-unused-vars -- it gives the type
const element = (id, _kind) => /** @type {T} */ (document.getElementById(id));

const tolerance = element("tolerance", HTMLInputElement);
const alignment = element("alignment", HTMLSelectElement);
const kind = element("kind", HTMLSelectElement);
const where = element("where", HTMLInputElement);
const along = element("along", HTMLInputElement);
const workerUrl = URL.createObjectURL(new Blob([element("worker").textContent], { type: "text/javascript" }));

/** @type {{ ifc?: File, design?: File }} */
const files = {};
/** @type {Worker | undefined} */
let worker;
/** @type {ReturnType<typeof setInterval> | undefined} */
let clock;
/**
 * The lookup that the worker has, and the latest one since. A slider asks faster than it is answered.
 * @type {LookupJob[]}
 */
let lookups = [];

/** @param {string} id @param {string} text Empty to hide the element. */
function say(id, text) {
  element(id).textContent = text;
  element(id).hidden = !text;
}

// Choosing files

/** @param {"ifc" | "design"} slot @param {File | undefined} file */
function choose(slot, file) {
  files[slot] = file;
  const size = (/** @type {number} */ bytes) => (bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);
  say(`${slot}-name`, file ? file.name : "Drop or choose a file");
  say(`${slot}-note`, file ? size(file.size) : "Optional");
  element(slot).closest(".slot")?.classList.toggle("filled", Boolean(file));
  element("remove-design").hidden = !files.design;
}

/** Both kinds can be called .xml, and either can be UTF-16. @param {File} file */
async function isLandXml(file) {
  const head = await file.slice(0, 65536).text().catch(() => "");
  return /^[^<]{0,8}(<[?!][^]*?>\s*)?<(\w+:)?LandXML\b/.test(head.replaceAll("\0", ""));
}

/** @param {File[]} dropped */
async function take(dropped) {
  const slots = await Promise.all(dropped.map(async (file) => ((await isLandXml(file)) ? "design" : "ifc")));
  if (new Set(slots).size < slots.length) {
    say("problem", "Drop one IFC file at a time, with at most one LandXML file.");
    return;
  }
  slots.forEach((slot, index) => choose(slot, dropped[index]));
  start();
}

// Checking

function endWork() {
  clearInterval(clock);
  element("work").hidden = true;
}

/** @param {string} problem */
function stop(problem) {
  worker?.terminate();
  worker = undefined;
  lookups = [];
  endWork();
  element("result").hidden = true;
  say("problem", problem);
}

/** Each check has a worker of its own, which is the only way to stop one or to get its memory back. */
function start() {
  if (!tolerance.validity.valid) return stop("The tolerance must be a number above 0, or empty.");
  stop("");
  const { ifc, design } = files;
  if (!ifc) return;
  document.title = `${ifc.name} · ifc-gauge`;
  element("welcome").hidden = true;
  element("work").hidden = false;
  const began = performance.now();
  element("elapsed").textContent = "";
  clock = setInterval(() => say("elapsed", `${Math.round((performance.now() - began) / 1000)} s`), 1000);
  showStage("Starting");

  const own = (worker = new Worker(workerUrl));
  own.onmessage = ({ data }) => own === worker && receive(data);
  own.onerror = (event) => stop(`This browser cannot run the check. ${event.message ?? ""}`);
  const metres = tolerance.value ? tolerance.valueAsNumber / 1000 : undefined;
  /** @type {CheckJob} */
  const job = { kind: "check", module: element("module").textContent, ifc, design, tolerance: metres };
  own.postMessage(job);
}

/** @param {Reply} message */
function receive(message) {
  switch (message.kind) {
    case "stage":
      return showStage(message.stage, message.share);
    case "checked":
      return showOutcome(message);
    case "failed":
      return stop(message.message);
    case "place":
      return showPlace(message, "");
    case "no place":
      return showPlace(undefined, message.message);
  }
}

/** @param {string} stage @param {number} [share] */
function showStage(stage, share) {
  const progress = element("progress", HTMLProgressElement);
  if (element("stage").textContent !== `${stage}…`) say("stage", `${stage}…`);
  if (share === undefined) progress.removeAttribute("value");
  else progress.value = share;
}

/** The templates escape the file's text, as they do for the command. @param {string} html @param {string} part */
const parsed = (html, part) => new DOMParser().parseFromString(html, "text/html").querySelector(part)?.childNodes ?? [];

/** @param {Outcome} outcome */
function showOutcome({ html, json, alignments, findings, suggestion }) {
  endWork();
  element("report").replaceChildren(...parsed(html, "main"));
  offer("html", new Blob([html], { type: "text/html" }));
  offer("json", json);

  element("suggestion").hidden = !suggestion;
  if (suggestion) {
    const millimetres = Number((suggestion.tolerance * 1000).toPrecision(6));
    const left = `${suggestion.findings_left} of the ${findings} findings`;
    say("suggestion-text", `Some gaps are tiny. A tolerance of ${millimetres} mm leaves ${left}.`);
    say("take-suggestion", `Use ${millimetres} mm`);
    element("take-suggestion").onclick = () => {
      tolerance.valueAsNumber = millimetres;
      start();
    };
  }

  alignment.replaceChildren(...alignments.map(({ id, name }) => new Option(`${name || "Unnamed"} (${id})`, id)));
  element("show-stations").hidden = alignments.length === 0;
  where.value = "";
  if (alignments.length > 0) lookUp(0);
  show("findings");
  element("result").hidden = false;
}

/** @param {string} extension @param {Blob} contents */
function offer(extension, contents) {
  const link = element(`save-${extension}`, HTMLAnchorElement);
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(contents);
  link.download = `${files.ifc?.name}.${extension}`;
}

/** @param {string} chosen */
function show(chosen) {
  for (const view of ["findings", "stations"]) {
    element(view).hidden = view !== chosen;
    element(`show-${view}`).setAttribute("aria-pressed", String(view === chosen));
  }
}

// Looking up stations

/** @param {string | number} place A station as it is written, or a distance in metres. */
function lookUp(place) {
  const isIdle = lookups.length === 0;
  lookups[isIdle ? 0 : 1] = { kind: "lookup", alignment: alignment.value, where: place };
  element("place").setAttribute("aria-busy", "true");
  if (isIdle) worker?.postMessage(lookups[0]);
}

/** @param {Place | undefined} place @param {string} problem */
function showPlace(place, problem) {
  say("lookup-problem", problem);
  element("place").replaceChildren(...parsed(place?.html ?? "", "body"));
  lookups.shift();
  if (lookups.length > 0) return worker?.postMessage(lookups[0]);
  element("place").removeAttribute("aria-busy");
  if (!place) return;
  along.max = String(place.length);
  if (document.activeElement !== along) along.valueAsNumber = place.distance;
}

function lookUpTyped() {
  if (kind.value === "station") return lookUp(where.value);
  const distance = Number(where.value.trim() || NaN);
  if (Number.isFinite(distance)) return lookUp(distance);
  element("place").replaceChildren();
  say("lookup-problem", "A distance is a number of metres, such as 250.5.");
}

/** At a round distance, as fine as the slider can tell, or at the very end. */
function lookUpSlid() {
  const [distance, length] = [along.valueAsNumber, Number(along.max)];
  const step = 10 ** Math.floor(Math.log10(length / 500));
  where.value = "";
  lookUp(distance > length - step / 2 ? length : Math.round(distance / step) * step || 0);
}

// Events

for (const slot of /** @type {const} */ (["ifc", "design"])) {
  const input = element(slot, HTMLInputElement);
  input.onchange = () => {
    const file = input.files?.[0];
    // Otherwise a file that has been mended could not be chosen again.
    input.value = "";
    if (!file) return;
    choose(slot, file);
    start();
  };
}
element("remove-design").onclick = () => {
  choose("design", undefined);
  start();
};
document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  take([...event.dataTransfer.files]);
};
tolerance.onchange = start;
element("inputs").onsubmit = (event) => event.preventDefault();
element("stop").onclick = () => stop("Stopped. Choose a file to begin again.");
element("show-findings").onclick = () => show("findings");
element("show-stations").onclick = () => show("stations");

element("lookup").onsubmit = (event) => {
  event.preventDefault();
  lookUpTyped();
};
alignment.onchange = () => {
  where.value = "";
  lookUp(0);
};
kind.onchange = () => {
  const isStation = kind.value === "station";
  say("where-label", isStation ? "Station" : "Distance");
  where.placeholder = isStation ? "1+250" : "250.5";
};
along.oninput = lookUpSlid;
