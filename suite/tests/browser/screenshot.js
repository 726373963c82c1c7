// Usage: node screenshot.js PAGE.html PICTURE.png

import { writeFileSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import png from "upng-js";
import { launch } from "./chromium.js";

/** A palette keeps the file small. */
const COLOURS = 256;

const [html, path] = process.argv.slice(2);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 878 } });
await page.goto(pathToFileURL(html).href);
const picture = png.decode(new Uint8Array(await page.screenshot()).buffer);
await browser.close();
writeFileSync(path, new Uint8Array(png.encode(png.toRGBA8(picture), picture.width, picture.height, COLOURS)));
