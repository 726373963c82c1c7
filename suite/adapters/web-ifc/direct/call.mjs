// Calls web-ifc without the adapter, on a file in metres, and prints x, y and z line by line.
//
// Usage: node call.mjs plan|profile|mesh|product|solid FILE ID
//
// `solid` prints the corners of each triangle.

import { readFileSync } from "node:fs";
import process from "node:process";

import { IfcAPI } from "web-ifc";

const [call, file, id] = process.argv.slice(2);
const print = (/** @type {number[]} */ ...xyz) => process.stdout.write(xyz.join(" ") + "\n");
globalThis.console.log = globalThis.console.error;

const api = new IfcAPI();
await api.Init();
const settings = call === "solid" ? {} : { CIRCLE_SEGMENTS: 16384, EXPORT_POLYLINES: true };
const model = api.OpenModel(readFileSync(file), settings);

if (call === "product") {
  const placement = api.GetLine(model, Number(id)).ObjectPlacement.value;
  print(...api.GetWorldTransformMatrix(model, placement).slice(12, 15));
} else if (call === "mesh" || call === "solid") {
  // The last item of the first product: an alignment's Axis comes after its FootPrint.
  const { geometries } = api.LoadAllGeometry(model).get(0);
  const { geometryExpressID, flatTransformation: m } = geometries.get(geometries.size() - 1);
  const geometry = api.GetGeometry(model, geometryExpressID);
  const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  for (const index of call === "solid" ? indices : Array(v.length / 6).keys()) {
    const i = 6 * index;
    const row = (/** @type {number} */ r) =>
      m[r] * v[i] + m[4 + r] * v[i + 1] + m[8 + r] * v[i + 2] + m[12 + r];
    print(row(0), -row(2), row(1));
  }
} else {
  const [alignment] = api.GetAllAlignments(model);
  // Without the closing segment, whose one point is copied from the file.
  for (const { points } of alignment[call === "plan" ? "horizontal" : "vertical"].slice(0, -1)) {
    for (const { x, y } of points) print(...(call === "plan" ? [x, y, 0] : [x, 0, y]));
  }
}
