// The adapter's side of the protocol (docs/protocol.md), shared by the adapters in JavaScript.

import process from "node:process";
import { createInterface } from "node:readline";

/** @typedef {{ command: string, seq: number, file: string, curve: number, product: number, dialect: string, placements?: number[] }} Request */
/** @typedef {{ polyline?: Record<string, number[][]> } & Record<string, unknown>} Reply */
/** @typedef {{ vertices: number[][], indices: ArrayLike<number> }} Part */

/** The folder of the working copy, if one is run. */
export const source = process.env.IFC_GAUGE_SOURCE;

/** What the library has printed about the current file; it must not reach standard output. */
export const logged = /** @type {string[]} */ ([]);
/** @param {unknown[]} words */
globalThis.console.log = (...words) => void logged.push(words.join(" "));
globalThis.console.error = globalThis.console.log;

/**
 * @param {readonly number[]} m a 4x4 matrix, column by column
 * @param {ArrayLike<number>} p
 */
export function transform(m, p) {
  return [0, 1, 2].map((i) => m[i] * p[0] + m[4 + i] * p[1] + m[8 + i] * p[2] + m[12 + i]);
}

/**
 * The reply for a solid that comes in parts, each with three indices for a triangle.
 * @param {Part[]} parts
 * @returns {Reply}
 */
export function mesh(parts) {
  const triangles = [];
  let first = 0;
  for (const { vertices, indices } of parts) {
    for (let i = 0; i < indices.length; i += 3) {
      triangles.push([first + indices[i], first + indices[i + 1], first + indices[i + 2]]);
    }
    first += vertices.length;
  }
  return { mesh: { vertices: parts.flatMap((part) => part.vertices), triangles } };
}

/**
 * Answers commands until `stop` or the end of the input.
 * @param {{ version: string } & Record<string, unknown>} description
 * @param {(request: Request) => Reply} replyTo
 * @param {() => Promise<void>} restart called after a refusal or an exception: a WebAssembly instance cannot be trusted after a trap
 */
export async function serve(description, replyTo, restart) {
  /** @param {Request} request */
  async function attempt(request) {
    logged.length = 0;
    try {
      const reply = replyTo(request);
      if ("rejected" in reply) await restart();
      return reply;
    } catch (error) {
      await restart();
      return { error: error instanceof Error ? String(error) : "uncaught C++ exception" };
    }
  }

  /** @param {Request} request */
  async function answer(request) {
    if (request.command === "start") {
      return { protocol: 1, ...description, version: description.version + (source ? " (working copy)" : "") };
    }
    const reply = await attempt(request);
    // What earlier files left in its memory can make a library fail on one that it takes when asked alone.
    const isFailure = "rejected" in reply || "error" in reply;
    return { seq: request.seq, ...(isFailure ? await attempt(request) : reply) };
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    if (request.command === "stop") break;
    process.stdout.write(JSON.stringify(await answer(request)) + "\n");
  }
  process.stdin.destroy();
}
