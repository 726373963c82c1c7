// The adapter for web-ifc.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";

import { logged, mesh, serve, source, transform } from "./protocol.mjs";

/** @typedef {import("web-ifc")} WebIfc */
/** @typedef {import("./protocol.mjs").Request} Request */
/** @typedef {import("./protocol.mjs").Reply} Reply */
/** @typedef {{ points: { x: number, y: number }[] }} Segment */

/** The values of CIRCLE_SEGMENTS, in the order that they are tried. */
const FINENESS = [256, 2048, 16384];
/** The greatest value that the setting can hold. */
const FINEST = 65535;
/** The most vertices to ask for in all segments together: what fits into a reply, and what takes seconds under a product. */
const MOST_DRAWN = 2 ** 18;
const MOST_UNDER_A_PRODUCT = 2 ** 22;
/** The same over a vertical arc, where the library's time grows with their square. */
const MOST_OVER_AN_ARC = 2 ** 14;
/** A polyline with more is refined only if its profile sags: eight times as many take long. */
const ENOUGH_VERTICES = 8000;
/** Points this near each other, in metres, are the same: it is the precision that the files declare. */
const PRECISION = 1e-5;
/** @type {Record<string, number>} */
const PREFIXES = {
  EXA: 1e18, PETA: 1e15, TERA: 1e12, GIGA: 1e9, MEGA: 1e6, KILO: 1e3, HECTO: 100, DECA: 10,
  DECI: 0.1, CENTI: 0.01, MILLI: 1e-3, MICRO: 1e-6, NANO: 1e-9, PICO: 1e-12, FEMTO: 1e-15, ATTO: 1e-18,
};

/** @type {WebIfc} */
const webIfc = createRequire(import.meta.url)(
  source ? join(source, "web-ifc-api-node.js") : "web-ifc",
);

async function startLibrary() {
  const library = new webIfc.IfcAPI();
  await library.Init();
  return library;
}

let api = await startLibrary();

const description = {
  name: "web-ifc",
  version: api.GetVersion(),
  language: "C++ and JavaScript",
  notes: [
    `The library gives only polylines. CIRCLE_SEGMENTS is raised from 12 to ${FINENESS.join(", then ")}, ` +
      `until the polyline has more than ${ENOUGH_VERTICES} vertices and no profile sags. Lest the setting cause a timeout, ` +
      `all curved segments together get at most ${MOST_DRAWN}, or ${MOST_UNDER_A_PRODUCT} under a product, ` +
      `or ${MOST_OVER_AN_ARC} where a gradient curve has an arc.`,
    "Layouts come from GetAllAlignments, in the file's length unit. The adapter reads that unit " +
      "from the file, and applies FlattenedWorldTransformMatrix as That Open's Fragments does.",
    "Other curves come from GetFlatMesh with EXPORT_POLYLINES, as single-precision vertices " +
      "meant for display.",
    "Meshes come from GetFlatMesh in single precision, with the default settings.",
    `Products are placed by GetWorldTransformMatrix, with CIRCLE_SEGMENTS at up to ${FINEST}. Only they have directions.`,
  ],
  capabilities: {
    dialects: ["layout", "geometry", "curve", "ifc2x3", "ifc4", "ifc4x3"],
    questions: ["curve", "placement", "solid"],
    quantities: ["position", "direction"],
  },
};

/**
 * The library's pieces as one line. A piece of one point draws nothing, so the line ends where
 * it would need a chord to or from such a piece.
 * @param {number[][][]} pieces in metres
 */
function joined(pieces) {
  const end = pieces.findIndex((piece, index) => {
    const before = pieces[index - 1];
    if (!before || (before.length > 1 && piece.length > 1)) return false;
    return Math.hypot(...piece[0].map((value, axis) => value - before[before.length - 1][axis])) > PRECISION;
  });
  return pieces.slice(0, end < 0 ? undefined : end).flat();
}

/**
 * Metres per length unit of the file; not finite if the adapter cannot tell.
 * @param {number} model
 */
function lengthFactor(model) {
  const projects = api.GetLineIDsWithType(model, webIfc.IFCPROJECT);
  const assignment = projects.size() && api.GetLine(model, projects.get(0)).UnitsInContext;
  /** @type {any[]} */
  const units = assignment ? api.GetLine(model, assignment.value, true).Units : [];
  let unit = units.find((candidate) => candidate.UnitType?.value === "LENGTHUNIT");
  let factor = 1;
  while (unit?.ConversionFactor) {
    factor *= unit.ConversionFactor.ValueComponent.value;
    unit = unit.ConversionFactor.UnitComponent;
  }
  return unit?.Prefix ? factor * PREFIXES[unit.Prefix.value] : factor;
}

/**
 * @param {number} model
 * @param {number} id an IfcAlignment
 * @returns {Reply}
 */
function layout(model, id) {
  // The library lists alignments in this order, and without their instance numbers.
  const index = [...api.GetLineIDsWithType(model, webIfc.IFCALIGNMENT)].indexOf(id);
  /** @type {{ horizontal: Segment[], vertical: Segment[], FlattenedWorldTransformMatrix: number[] }} */
  const alignment = api.GetAllAlignments(model)[index];
  if (!alignment?.horizontal.length) {
    return { unsupported: "GetAllAlignments gives no horizontal layout for this alignment" };
  }
  const { horizontal, vertical, FlattenedWorldTransformMatrix: world } = alignment;
  if ([...horizontal, ...vertical].some((segment) => segment.points.length === 0)) {
    return { unsupported: "GetAllAlignments gives no points for a segment of this type" };
  }
  if (vertical.length && world[10] !== 1) {
    return { unsupported: "a profile cannot be tilted by the placement" };
  }
  let metres = NaN;
  try {
    metres = lengthFactor(model);
  } catch {
    // Reading the unit is the adapter's job, so a failure is not the library's.
  }
  if (!Number.isFinite(metres)) {
    return { unsupported: "the adapter cannot read the length unit" };
  }
  const plan = horizontal.map(({ points }) =>
    points.map(({ x, y }) => transform(world, [x, y, 0]).slice(0, 2).map((value) => value * metres)),
  );
  const profile = vertical.map(({ points }) => points.map(({ x, y }) => [x * metres, (y + world[14]) * metres]));
  return { polyline: { plan: joined(plan), profile: joined(profile) } };
}

/**
 * The items of an alignment's Axis. The library draws its FootPrint too, which is another curve.
 * @param {number} model
 * @param {number} id an IfcAlignment
 * @returns {number[]}
 */
function axisItems(model, id) {
  const shape = api.GetLine(model, id).Representation;
  /** @type {{ value: number }[]} */
  const references = shape ? api.GetLine(model, shape.value).Representations : [];
  const axis = references
    .map(({ value }) => api.GetLine(model, value))
    .find((representation) => representation.RepresentationIdentifier?.value === "Axis");
  return (axis?.Items ?? []).map((/** @type {{ value: number }} */ item) => item.value);
}

/**
 * What the library draws for an instance, item by item, in metres and with Z up.
 * @param {number} model
 * @param {number} id
 */
function flatMesh(model, id) {
  const { geometries } = api.GetFlatMesh(model, id);
  return Array.from({ length: geometries.size() }, (_, part) => {
    const { geometryExpressID: item, flatTransformation } = geometries.get(part);
    const geometry = api.GetGeometry(model, item);
    const floats = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const vertices = [];
    // A vertex is a position and a normal; the transformation leaves Y pointing up.
    for (let i = 0; i < floats.length; i += 6) {
      const [x, up, south] = transform(flatTransformation, floats.subarray(i));
      vertices.push([x, -south, up]);
    }
    return { item, vertices, indices: [...api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize())] };
  });
}

/**
 * @param {number} model
 * @param {number} id a product
 * @returns {Reply}
 */
function solid(model, id) {
  const parts = flatMesh(model, id).filter(({ indices }) => indices.length);
  // A viewer draws what it gets, whatever has been logged.
  return parts.length ? mesh(parts) : (complaint() ?? mesh([]));
}

/**
 * @param {number} model
 * @param {number} id a curve or an IfcAlignment
 * @returns {Reply}
 */
function wireframe(model, id) {
  const isAlignment = api.GetLineType(model, id) === webIfc.IFCALIGNMENT;
  const curves = isAlignment ? axisItems(model, id) : [id];
  if (curves.some((curve) => api.GetLineType(model, curve) === webIfc.IFCSEGMENTEDREFERENCECURVE)) {
    return { unsupported: "the library has no cant, and draws only this curve's BaseCurve" };
  }
  const pieces = flatMesh(model, id)
    .filter(({ item }) => !isAlignment || curves.includes(item))
    // Each pair of indices is an edge, and most begin where the last one ended.
    .map(({ vertices, indices }) => indices.filter((index, n) => index !== indices[n - 1]).map((index) => vertices[index]));
  const space = joined(pieces.filter((piece) => piece.length));
  return complaint() ?? (space.length ? { polyline: { space } } : { unsupported: "GetFlatMesh gives no vertices" });
}

/**
 * @param {number} model
 * @param {number} id a product
 * @returns {Reply}
 */
function placement(model, id) {
  const placed = api.GetLine(model, id).ObjectPlacement;
  if (!placed) return { unsupported: "the product has no placement to resolve" };
  const m = api.GetWorldTransformMatrix(model, placed.value);
  const metres = lengthFactor(model);
  const [x, y, z] = m.slice(12, 15).map((value) => value * metres);
  return complaint() ?? { points: [{ x, y, z, tx: m[0], ty: m[1], tz: m[2], up: m.slice(8, 11) }] };
}

/**
 * The refusal that the library has logged, if any.
 * @returns {Reply | undefined}
 */
function complaint() {
  const line = logged.find((entry) => entry.includes("[error]"));
  if (!line) return undefined;
  const unknown = /unsupported|unexpected (mesh|curve|placement) type|self intersecting/i.test(line);
  return unknown ? { unsupported: line } : { rejected: line };
}

/**
 * @param {Request} request
 * @param {import("web-ifc").LoaderSettings} settings
 * @returns {Reply}
 */
function ask({ command, file, curve, product, dialect }, settings = {}) {
  const model = api.OpenModel(readFileSync(file), { ...settings, EXPORT_POLYLINES: command !== "solid" });
  if (model < 0) {
    const why = logged.at(-1) ?? "OpenModel failed";
    return /unsupported/i.test(why) ? { unsupported: why } : { rejected: why };
  }
  const draw = dialect === "layout" ? layout : wireframe;
  const aboutProduct = { placement, solid }[command];
  const reply = aboutProduct ? aboutProduct(model, product) : draw(model, curve);
  api.CloseModel(model);
  return reply;
}

/**
 * The greatest CIRCLE_SEGMENTS at which the library answers for this file in seconds, so that our setting causes no timeout.
 * @param {string} file
 * @param {number} vertices for all segments together
 */
function finest(file, vertices) {
  const model = api.OpenModel(readFileSync(file));
  logged.length = 0;
  if (model < 0) return FINEST;
  const all = (/** @type {number} */ type) => [...api.GetLineIDsWithType(model, type)].map((id) => api.GetLine(model, id));
  const parent = (/** @type {any} */ segment) => api.GetLineType(model, segment.ParentCurve.value);
  try {
    const layouts = [...all(webIfc.IFCALIGNMENTHORIZONTALSEGMENT), ...all(webIfc.IFCALIGNMENTVERTICALSEGMENT)];
    const curved = Math.max(
      layouts.filter((segment) => !["LINE", "CONSTANTGRADIENT"].includes(segment.PredefinedType.value)).length,
      all(webIfc.IFCCURVESEGMENT).filter((segment) => parent(segment) !== webIfc.IFCLINE).length,
    );
    const grades = all(webIfc.IFCGRADIENTCURVE).flatMap((curve) => curve.Segments);
    const hasArc = grades.some(({ value }) => parent(api.GetLine(model, value)) === webIfc.IFCCIRCLE);
    const share = Math.floor((hasArc ? MOST_OVER_AN_ARC : vertices) / curved);
    return Math.min(Math.max(share, 12), FINEST);
  } catch {
    // What the library makes of a faulty file shows when it is asked.
    return FINEST;
  } finally {
    api.CloseModel(model);
    logged.length = 0;
  }
}

/**
 * Whether a chord of a profile strays, as its neighbours of the same length show.
 * @param {number[][]} profile
 */
function sags(profile) {
  return profile.slice(2).some((third, index) => {
    const [uneven, bend] = [0, 1].map((axis) => Math.abs(third[axis] - 2 * profile[index + 1][axis] + profile[index][axis]));
    return uneven < PRECISION && bend / 8 > PRECISION / 2;
  });
}

/**
 * @param {Request} request
 * @returns {Reply}
 */
function evaluate(request) {
  if (request.command === "solid") return ask(request);
  const most = finest(request.file, request.command === "placement" ? MOST_UNDER_A_PRODUCT : MOST_DRAWN);
  // The library places a product on its polyline of the curve.
  if (request.command === "placement") return ask(request, { CIRCLE_SEGMENTS: most });
  /** @type {Reply} */
  let reply = {};
  for (const fineness of FINENESS) {
    reply = ask(request, { CIRCLE_SEGMENTS: Math.min(fineness, most) });
    const polyline = /** @type {Record<string, number[][]> | undefined} */ (reply.polyline);
    if (fineness >= most || !polyline) break;
    if (Object.values(polyline).flat().length > ENOUGH_VERTICES && !sags(polyline.profile ?? [])) break;
  }
  return reply;
}

/**
 * The origin of each placement, in the file's unit.
 * @param {string} file
 * @param {number[]} placements
 * @returns {Reply}
 */
function origins(file, placements) {
  const model = api.OpenModel(readFileSync(file));
  const points = placements.map((id) => {
    const [x, y, z] = api.GetWorldTransformMatrix(model, id).slice(12);
    return { x, y, z };
  });
  api.CloseModel(model);
  return { points };
}

/**
 * The library cannot evaluate a curve at a distance, so the whole job is timed as opening, with its default settings.
 * @param {Request} request
 * @returns {Reply}
 */
function bench(request) {
  const started = process.hrtime.bigint();
  const reply = request.placements?.length ? origins(request.file, request.placements) : ask(request);
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  // Only Linux tells the most memory that this process has held.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  const peak = /VmHWM:\s*(\d+)/.exec(status);
  const peakBytes = peak && Number(peak[1]) * 1024;
  return { ...reply, open_seconds: seconds, evaluate_seconds: null, peak_bytes: peakBytes };
}

await serve(
  description,
  (request) => (request.command === "bench" ? bench(request) : evaluate(request)),
  async () => void (api = await startLibrary()),
);
