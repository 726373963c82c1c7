// The reports that the tests open. Their records are the kernel's own, altered to show every outcome.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {{ quantity: string, outcome: string, worst: number, errors: number[][] }} Aspect
 * @typedef {{ case: string, id: string, dialect: string, verdict: string, outcome: string, cause?: string,
 *   level?: string, topic: string, message?: string, aspects: Aspect[], got: { z?: number }[],
 *   file: { text: string } }} Result
 * @typedef {{ implementation: Record<string, unknown>, started: number, results: Result[],
 *   summary: Record<string, number> } & Record<string, unknown>} RunRecord
 */

export const HOSTILE = `</title></script></svg>"'><img src=x onerror="window.injected=1"><b id=injected>`;
export const PARABOLA = "Evaluates a vertical circular arc as a parabola";

const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));

/**
 * Runs a job, which may find faults but must get done.
 * @param {string[]} words
 */
function gauge(...words) {
  const run = spawnSync("cargo", ["run", "--quiet", "--", ...words], { cwd: PROJECT, encoding: "utf8" });
  if (run.status === 0 || run.status === 1) return;
  throw new Error(`ifc-gauge ${words.join(" ")}: ${run.error ?? run.stderr}`);
}

/**
 * @param {RunRecord} record
 * @param {Record<string, unknown>} description
 * @param {(result: Result, index: number) => void} alter
 * @returns {RunRecord}
 */
function altered(record, description, alter) {
  const copy = structuredClone(record);
  Object.assign(copy.implementation, description);
  copy.results.forEach(alter);
  for (const outcome of Object.keys(copy.summary)) {
    copy.summary[outcome] = copy.results.filter((result) => result.outcome === outcome).length;
  }
  const examples = new Map(copy.results.flatMap(({ cause, case: name }) => (cause ? [[cause, name]] : [])));
  copy.causes = [...examples].map(([summary, example]) => {
    const reproduction = { program: summary, source: summary, command: summary };
    return { evidence: "confirmed", summary, example, remedy: summary, reproduction };
  });
  return copy;
}

/** @param {Result} result @param {string} cause */
function raise(result, cause) {
  const [position] = result.aspects;
  const worst = 0.064;
  for (const point of result.got) point.z = (point.z ?? 0) + worst;
  Object.assign(position, { outcome: "fail", worst, errors: position.errors.map(([at]) => [at, worst]) });
  Object.assign(result, { outcome: "fail", grade: "wrong", cause, message: "position is 64 mm off" });
}

/** @param {Result} result @param {string} outcome @param {string} message */
function silence(result, outcome, message) {
  Object.assign(result, { outcome, message, aspects: [], got: [], readings: [] });
}

/** @param {string} out @param {RunRecord[]} records */
function report(out, records) {
  const paths = records.map((record, index) => {
    const path = `${out}-${index}.json`;
    writeFileSync(path, JSON.stringify(record));
    return path;
  });
  gauge("report", ...paths, "--out", out);
}

/**
 * Writes `five/`, with five runs of every case, `ten/`, with ten of a few, `hostile/`, `file.html` and `against.html`.
 * @param {string} folder
 * @returns {RunRecord[]} The five runs.
 */
export function build(folder) {
  gauge("certify", "--out", join(folder, "kernel"));
  const recorded = JSON.parse(readFileSync(join(folder, "kernel", "reference.json"), "utf8"));
  // A fault in the kernel is for its own tests to report.
  const kernel = altered(recorded, {}, (result) => {
    result.outcome = result.verdict === "open" ? "open" : "pass";
  });
  /** @param {Result} result @param {string} group */
  const isIn = (result, group) => result.verdict === "valid" && result.id.startsWith(`${group}/`);

  const older = altered(kernel, { name: "Railkit", version: "1.0" }, (result) => {
    if (isIn(result, "clothoid")) silence(result, "error", "division by zero");
  });
  const newer = altered(kernel, { name: "Railkit", version: "2.0" }, (result) => {
    if (isIn(result, "vertical-arc") && result.dialect === "legacy") raise(result, PARABOLA);
  });
  newer.started += 60;
  // Only the example of a cause is sure of its plots among the thousands of causes below.
  const [parabola] = /** @type {{ example: string }[]} */ (newer.causes);
  parabola.example = "vertical-arc/crest-level-start@legacy";
  // These two make the first page as long as it can be: long notes, and a cause of its own for every failure.
  const notes = Array(100).fill("a long note ".repeat(100));
  const wordy = ["Wordy", "Verbose"].map((name) =>
    altered(kernel, { name, notes }, (result, index) => {
      if (index % 4 === 0) silence(result, "unsupported", "not offered");
      else if (index % 4 === 1) silence(result, "timeout", "no reply");
      else if (result.verdict === "valid") raise(result, `Cause ${index} ${"& so on ".repeat(40)}`);
    }),
  );
  const five = [kernel, older, newer, ...wordy];
  report(join(folder, "five"), five);
  const core = kernel.results.filter((result) => result.level === "core");
  const ofEachSubject = [...new Map(core.map((result) => [result.topic, result])).values()];
  const results = kernel.results.filter((result, index) => index % 12 === 0 || ofEachSubject.includes(result));
  const few = { ...kernel, results };
  const ten = Array.from({ length: 10 }, (_, run) =>
    altered(few, { name: `Library number ${run}` }, (result, index) => {
      if (index % 10 === run || (run > 6 && result.topic === "cant")) silence(result, "unsupported", "not offered");
      else if (result.verdict === "valid" && index % 11 < run) raise(result, PARABOLA);
    }),
  );
  report(join(folder, "ten"), ten);
  report(join(folder, "hostile"), hostile(kernel));

  const railway = readFileSync(join(PROJECT, "cases/alignments/layout-railway.ifc"), "utf8");
  const bent = railway.replace(/,[\d.]+,\$,\.CIRCULARARC\./, ",33.,$,.CIRCULARARC.");
  const named = bent.replace(/(IFCALIGNMENT\('[^']*',[^,]*,)[^,]*/, `$1'${HOSTILE.replace("'", "''")}'`);
  writeFileSync(join(folder, "bent.ifc"), named);
  gauge("check", join(folder, "bent.ifc"), "--html", join(folder, "file.html"));

  const name = HOSTILE.replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  const design = join(folder, "design.xml");
  writeFileSync(
    design,
    `<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments><Alignment name="${name}" staStart="0"><CoordGeom>
    <Line><Start>850 1200</Start><End>780.9 1159.6</End></Line></CoordGeom></Alignment></Alignments></LandXML>`,
  );
  gauge("check", join(folder, "bent.ifc"), "--against", design, "--html", join(folder, "against.html"));
  return five;
}

/**
 * Two runs in which every free text is markup.
 * @param {RunRecord} kernel
 */
function hostile(kernel) {
  const results = ["valid", "invalid", "open"].flatMap((verdict) =>
    kernel.results.filter((result) => result.verdict === verdict).slice(0, 3),
  );
  const record = {
    ...kernel,
    results,
    suite_version: HOSTILE,
    selection: { filter: HOSTILE, shard: HOSTILE, folder: HOSTILE, available: 99 },
    coverage: [{ entity: HOSTILE, attribute: HOSTILE, edge: HOSTILE, count: 1, cases: [`../${HOSTILE}0`] }],
    doubts: [{ id: HOSTILE, title: HOSTILE, readings: [{ name: HOSTILE, description: HOSTILE }] }],
  };
  const description = { name: HOSTILE, version: HOSTILE, language: HOSTILE, notes: [HOSTILE] };
  const texts = ["case", "catches", "mistake", "clause", "rule", "doubt", "entity", "message", "rerun"];
  return [0, 1].map((run) =>
    altered(record, { ...description, homepage: "javascript:window.injected=1" }, (result, index) => {
      if (index === run) raise(result, HOSTILE);
      if (index === 2) silence(result, run ? "error" : "unsupported", HOSTILE);
      Object.assign(result, Object.fromEntries(texts.map((field) => [field, HOSTILE])));
      const lists = { tags: [HOSTILE], readings: [HOSTILE], attributes: { [HOSTILE]: HOSTILE } };
      Object.assign(result, lists, { id: `../${HOSTILE}${index}` });
      result.file.text = HOSTILE;
    }),
  );
}
