// Usage: node screenshot.js PAGE.html PICTURE.png

import process from "node:process";
import { pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

const [html, path] = process.argv.slice(2);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 960 } });
await page.goto(pathToFileURL(html).href);
await page.screenshot({ path });
await browser.close();
