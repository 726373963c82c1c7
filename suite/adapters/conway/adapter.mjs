// The adapter for Conway. That is under the AGPL, so it is only ever fetched on the user's machine.

import fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

import { mesh, serve, source, transform } from "./protocol.mjs";

/** @typedef {import("./protocol.mjs").Request} Request */
/** @typedef {import("./protocol.mjs").Reply} Reply */
/** @typedef {import("@bldrs-ai/conway").IfcGeometryExtraction} Extraction */

/** In the file's unit. The library's viewer moves a mesh that begins farther out to the origin. */
const FAR = 1024;

// The build with threads starts a pool of workers each time that it is restarted.
process.env.FORCE_SINGLE_THREAD = "true";

// The library's C++ prints straight to the file descriptor of the replies.
const { writeSync } = fs;
Object.assign(fs, {
  writeSync: (/** @type {number} */ fd, /** @type {[any]} */ ...rest) => writeSync(fd === 1 ? 2 : fd, ...rest),
});

/** @param {string} path a module below the package's `src` */
const load = (path) =>
  import(source ? pathToFileURL(join(source, "src", `${path}.js`)).href : `@bldrs-ai/conway/src/${path}`);

/** @type {import("@bldrs-ai/conway")} */
const { ConwayGeometry, IfcGeometryExtraction, Logger, ParseResult, versionString } = await load("index");
const { default: Parser } = await load("ifc/ifc_step_parser");
const { default: ParsingBuffer } = await load("parsing/parsing_buffer");

async function startLibrary() {
  const library = new ConwayGeometry();
  await library.initialize();
  return library;
}

let kernel = await startLibrary();

const description = {
  name: "conway",
  version: versionString.replace(/.* v/, ""),
  language: "TypeScript and C++",
  notes: [
    "Curves are polylines from IfcGeometryExtraction.extractCurve. The library has no setting for their fineness.",
    "Meshes come from the scene of extractIFCGeometryData, in single precision, as its own viewer reads them.",
    "Both are in the file's unit, and are multiplied by getLinearScalingFactor.",
    "The library reads every file by its IFC4 schema, which has no alignments.",
  ],
  capabilities: {
    dialects: ["curve", "ifc2x3", "ifc4", "ifc4x3"],
    questions: ["curve", "solid"],
  },
};

/**
 * @param {Extraction} extraction
 * @param {number} id
 * @returns {Reply | undefined}
 */
function polyline(extraction, id) {
  const entity = extraction.model.getElementByExpressID(id);
  if (!entity) return { unsupported: "the library's schema lacks this entity" };
  extraction.extractLinearScalingFactor();
  const curve = extraction.extractCurve(/** @type {any} */ (entity));
  if (!curve) return undefined;
  const metres = extraction.getLinearScalingFactor();
  const space = Array.from({ length: curve.getPointsSize() }, (_, index) => {
    const { x, y, z } = curve.get3d(index);
    return [x, y, z].map((value) => value * metres);
  });
  return { polyline: { space } };
}

/**
 * @param {Extraction} extraction
 * @param {number} id a product
 * @returns {Reply | undefined}
 */
function solid(extraction, id) {
  const [, scene] = extraction.extractIFCGeometryData();
  const metres = extraction.getLinearScalingFactor();
  const parts = [];
  for (const [matrix, , { geometry }, , product] of scene.walk()) {
    if (product?.expressID !== id || !geometry.getVertexCount()) continue;
    const { x, y, z } = geometry.getPoint(0);
    const isFar = Math.max(...[x, y, z].map(Math.abs)) > FAR;
    if (isFar) geometry.reify({ x, y, z });
    const floats = kernel.floatHeapSlice(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const vertices = [];
    // A vertex is a position and a normal.
    for (let i = 0; i < floats.length; i += 6) {
      const point = [x, y, z].map((offset, axis) => floats[i + axis] + (isFar ? offset : 0));
      vertices.push((matrix ? transform(matrix, point) : point).map((value) => value * metres));
    }
    parts.push({ vertices, indices: kernel.uint32HeapSlice(geometry.GetIndexData(), geometry.GetIndexDataSize()) });
  }
  return parts.length ? mesh(parts) : undefined;
}

/**
 * Why the library has given nothing, if its log says so.
 * @returns {Reply | undefined}
 */
function complaint() {
  const messages = Logger.getLogs().filter(({ level }) => level !== "info").map(({ message }) => message);
  const declined = messages.find((message) => /unsupported|not (yet )?(implemented|supported)/i.test(message));
  return declined ? { unsupported: declined } : messages.length ? { rejected: messages[0] } : undefined;
}

/**
 * @param {Request} request
 * @returns {Reply}
 */
function replyTo({ command, file, curve, product }) {
  Logger.clearLogs();
  const input = new ParsingBuffer(fs.readFileSync(file));
  Parser.Instance.parseHeader(input);
  const [result, model] = Parser.Instance.parseDataToModel(input);
  if (!model || ![ParseResult.COMPLETE, ParseResult.INCOMPLETE].includes(result)) {
    return { rejected: `${ParseResult[result]} on line ${input.lineCount}` };
  }
  const extraction = new IfcGeometryExtraction(kernel, model);
  try {
    return command === "solid"
      ? (solid(extraction, product) ?? complaint() ?? mesh([]))
      : (polyline(extraction, curve) ?? complaint() ?? { unsupported: "extractCurve gives nothing" });
  } catch (error) {
    // Attributes are decoded on demand, and this is how the library says that one is bad.
    if (error instanceof Error && /^(Value in|Couldn't read field)/.test(error.message)) return { rejected: error.message };
    throw error;
  }
}

await serve(description, replyTo, async () => void (kernel = await startLibrary()));
