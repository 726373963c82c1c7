// Starts the Chromium that is installed on this machine.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];

/** @returns {Promise<import("playwright-core").Browser>} */
export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!executablePath || !existsSync(executablePath)) {
    console.error(
      "No Chromium was found. On Debian: apt-get install chromium. Elsewhere, set CHROMIUM to its full path.",
    );
    process.exit(2);
  }
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
