// What page.js and worker.js say to each other, and what src/page/mod.rs exports.

interface CheckJob { kind: "check"; module: string; ifc: File; design?: File; tolerance?: number }
interface LookupJob { kind: "lookup"; alignment: string; where: string | number }

interface Suggestion { tolerance: number; findings_left: number }
interface Outcome {
  kind: "checked";
  html: string;
  json: Blob;
  alignments: { id: string; name: string }[];
  findings: number;
  suggestion?: Suggestion;
}
interface Place { kind: "place"; html: string; distance: number; length: number }
type Reply =
  | Outcome
  | Place
  | { kind: "stage"; stage: string; share?: number }
  | { kind: "failed" | "no place"; message: string };

declare namespace wasm_bindgen {
  interface Input { push(piece: Uint8Array): void }
  interface IfcFile {
    check(design?: Input, tolerance?: number): { json: string; html: string };
    alignments(): string;
    at_station(alignment: string, station: string): string;
    at_distance(alignment: string, distance: number): string;
  }
  const Input: { "new"(name: string, size: number): Input };
  const IfcFile: { "new"(input: Input): IfcFile };
  function initSync(options: { module: ArrayBuffer }): void;
}
