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

const RETRY =
  "A refusal or an exception counts only from a fresh instance of the library, " +
  "since what earlier files left in its memory can make it fail on one that it takes when asked alone.";

/** @param {Reply} reply */
const isFailure = (reply) => "rejected" in reply || "error" in reply;

/**
 * Answers commands until `stop` or the end of the input.
 * @param {{ version: string, notes: string[] } & Record<string, unknown>} description
 * @param {(request: Request) => Reply} replyTo
 * @param {() => Promise<void>} restart called after a refusal or an exception: a WebAssembly instance cannot be trusted after a trap
 */
export async function serve(description, replyTo, restart) {
  let isFresh = true;

  /** @param {Request} request */
  async function attempt(request) {
    logged.length = 0;
    /** @type {Reply} */
    let reply;
    try {
      reply = replyTo(request);
    } catch (error) {
      reply = { error: error instanceof Error ? String(error) : "uncaught C++ exception" };
    }
    isFresh = isFailure(reply);
    if (isFresh) await restart();
    return reply;
  }

  /** @param {Request} request */
  async function answer(request) {
    if (request.command === "start") {
      const version = description.version + (source ? " (working copy)" : "");
      return { protocol: 1, ...description, version, notes: [...description.notes, RETRY] };
    }
    const wasFresh = isFresh;
    const reply = await attempt(request);
    return { seq: request.seq, ...(isFailure(reply) && !wasFresh ? await attempt(request) : reply) };
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    if (request.command === "stop") break;
    process.stdout.write(JSON.stringify(await answer(request)) + "\n");
  }
  process.stdin.destroy();
}
