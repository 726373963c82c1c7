// Calls Conway without the adapter, and prints x, y and z in metres line by line.
//
// Usage: node call.mjs polyline|solid FILE ID
//
// `solid` prints the corners of each triangle.

import fs from "node:fs";
import process from "node:process";

import { ConwayGeometry, IfcGeometryExtraction, Logger } from "@bldrs-ai/conway";
import Parser from "@bldrs-ai/conway/src/ifc/ifc_step_parser";
import ParsingBuffer from "@bldrs-ai/conway/src/parsing/parsing_buffer";

const [call, file, id] = process.argv.slice(2);
globalThis.console.log = globalThis.console.error;
process.env.FORCE_SINGLE_THREAD = "true";

// The library's C++ prints its complaints to standard output.
const { writeSync } = fs;
Object.assign(fs, { writeSync: (/** @type {number} */ _fd, /** @type {[any]} */ ...rest) => writeSync(2, ...rest) });

const kernel = new ConwayGeometry();
await kernel.initialize();
const input = new ParsingBuffer(fs.readFileSync(file));
Parser.Instance.parseHeader(input);
const [, model] = Parser.Instance.parseDataToModel(input);
if (!model) throw new Error("the file cannot be parsed");
const extraction = new IfcGeometryExtraction(kernel, model);
let output = "";
const print = (/** @type {number[]} */ ...xyz) =>
  (output += xyz.map((value) => value * extraction.getLinearScalingFactor()).join(" ") + "\n");

if (call === "polyline") {
  extraction.extractLinearScalingFactor();
  const curve = extraction.extractCurve(/** @type {any} */ (model.getElementByExpressID(Number(id))));
  for (let index = 0; curve && index < curve.getPointsSize(); index++) {
    const { x, y, z } = curve.get3d(index);
    print(x, y, z);
  }
} else {
  for (const [, placement, { geometry }] of extraction.extractIFCGeometryData()[1].walk()) {
    if (placement) geometry.applyTransform(placement);
    const floats = kernel.floatHeapSlice(geometry.GetVertexData(), geometry.GetVertexDataSize());
    for (const index of kernel.uint32HeapSlice(geometry.GetIndexData(), geometry.GetIndexDataSize())) {
      print(...floats.subarray(6 * index, 6 * index + 3));
    }
  }
}
Object.assign(fs, { writeSync });
process.stdout.write(output);
for (const { message } of Logger.getLogs()) process.stderr.write(message + "\n");
