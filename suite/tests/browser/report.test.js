// The report in a real browser, opened from disk.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, copyFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "./chromium.js";
import { HOSTILE, PARABOLA, build } from "./reports.js";

/** @typedef {import("playwright-core").Page} Page */

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "ifc-gauge-browser-"));
after(() => browser.close());
process.on("exit", () => rmSync(folder, { recursive: true }));
const [kernel, older, newer] = build(folder);

const CREST = "vertical-arc/crest-level-start";
const INDEX = "five/index.html";
const CASES = "five/pages/cases.html";
const CASE = "five/pages/cases/vertical-arc.crest-level-start.html";
const RAILKIT = "five/pages/implementations/railkit.html";
const OTHERS = ["groups", "coverage", "readings", "changes"].map((name) => `five/pages/${name}.html`);
const EVERY_KIND = [INDEX, CASES, CASE, RAILKIT, ...OTHERS, "file.html", "against.html"];

/**
 * Opens a page, and fails on any console error or any request that leaves the disk.
 * @param {string} path
 * @param {(page: Page) => Promise<unknown>} use
 * @param {import("playwright-core").BrowserContextOptions} options
 */
async function visit(path, use, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  /** @type {string[]} */
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("requestfailed", (request) => problems.push(request.url()));
  await context.route(/^(?!file:|data:)/, (route) => route.abort());
  try {
    await page.goto(`${pathToFileURL(folder)}/${path}`);
    await use(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(problems, [], path);
}

/** @param {Page} page */
const shownCases = (page) => page.locator("[data-row]:not([hidden]) a").allTextContents();

/** @param {import("./reports.js").RunRecord} record @param {string} outcome */
const casesWith = (record, outcome) =>
  record.results.filter((result) => result.outcome === outcome).map((result) => result.case);

/** @param {string[]} got @param {string[]} wanted */
function assertSameCases(got, wanted) {
  assert.ok(wanted.length > 0);
  assert.deepEqual([...got].sort(), [...wanted].sort());
}

test("the first page of five runs is under 1 MB and stands alone", async () => {
  assert.ok(statSync(join(folder, INDEX)).size < 1_000_000);
  copyFileSync(join(folder, INDEX), join(folder, "alone.html"));
  await visit("alone.html", async (page) => {
    const cause = await page.locator("#run-railkit tr", { hasText: PARABOLA }).innerText();
    assert.match(cause, /Confirmed deviation.+up to 64 mm off at core level/s);
  });
});

test("a cell of the first table leads to its cases", () =>
  visit(INDEX, async (page) => {
    const cell = page.locator("#overview tr", { hasText: "Railkit 2.0" }).locator("[data-label=Profile]");
    const profile = newer.results.filter((result) => result.level === "core" && result.topic === "vertical");
    const wrong = profile.filter((result) => result.outcome === "fail");
    assert.equal(await cell.locator("span.wrong").textContent(), `${wrong.length} wrong`);
    await cell.locator("a").click();
    await page.waitForSelector("form.filter");
    assertSameCases(await shownCases(page), profile.map((result) => result.case));
    await page.getByLabel("Outcome").selectOption("wrong");
    assertSameCases(await shownCases(page), wrong.map((result) => result.case));
    assert.deepEqual(await page.locator("[data-run]:visible").allTextContents(), ["Railkit 2.0"]);
  }));

test("each of ten implementations has a line for every subject, on a desk and on a phone", async () => {
  const subjects = new Set(kernel.results.filter((result) => result.level === "core").map((result) => result.topic));
  for (const width of [1280, 360]) {
    await visit("ten/index.html", async (page) => {
      const cells = await page.$$eval("#overview tbody td", (all) =>
        all.map((cell) => {
          const box = cell.getBoundingClientRect();
          const heading = cell.parentElement?.querySelector("th")?.innerText ?? "";
          const unsupported = /Unsupported: (.*)\./.exec(heading)?.[1].split(", ") ?? [];
          const isNamed = unsupported.includes(cell.dataset.label?.toLowerCase() ?? "");
          return { width: box.width, right: box.right, isNamed };
        }),
      );
      assert.equal(cells.length, 10 * subjects.size);
      // A phone names the subjects that were not attempted, in place of their lines.
      assert.equal(cells.some((cell) => cell.isNamed), width === 360);
      assert.ok(cells.every((cell) => (cell.isNamed ? cell.width === 0 : cell.width >= 90 && cell.right <= width)));
    }, { viewport: { width, height: 800 } });
  }
});

test("a group is found by its entity, and leads to its cases", () =>
  visit("five/pages/groups.html", async (page) => {
    await page.getByPlaceholder("Group, entity or rule").fill("VerSegCircularArc vertical-arc Legacy");
    await page.locator("[data-row]:visible a").first().click();
    await page.waitForSelector("form.filter[data-filter=cases]");
    assertSameCases(await shownCases(page), casesWith(newer, "fail"));
  }));

test("filters combine, survive a reload and can be cleared", () =>
  visit(CASES, async (page) => {
    await page.getByLabel("Implementation").selectOption("Railkit 1.0");
    await page.getByLabel("Outcome").selectOption("gave an error");
    assertSameCases(await shownCases(page), casesWith(older, "error"));
    await page.getByLabel("Dialect").selectOption("layout");
    await page.reload();
    const inLayout = casesWith(older, "error").filter((name) => name.endsWith("@layout"));
    assertSameCases(await shownCases(page), inLayout);
    await page.getByLabel("Outcome").selectOption("failed");
    assert.equal(await page.locator("output").innerText(), `0 of ${kernel.results.length} cases`);
    await page.locator("button[type=reset]").click();
    assert.equal((await shownCases(page)).length, kernel.results.length);
  }));

test("search takes words in any order and case, and finds causes", () =>
  visit(INDEX, async (page) => {
    await page.getByLabel("Search cases").fill(`@LAYOUT ${CREST}@`);
    await page.keyboard.press("Enter");
    await page.waitForSelector("form.filter[data-filter=cases]");
    assert.deepEqual(await shownCases(page), [`${CREST}@layout`]);
    await page.locator("[name=q]").fill(PARABOLA);
    assertSameCases(await shownCases(page), casesWith(newer, "fail"));
  }));

test("a case's page plots the error and hands over the very file", () =>
  visit(CASE, async (page) => {
    const part = page.locator("#legacy");
    assert.deepEqual(await part.locator("figcaption").allTextContents(), [
      "Profile",
      "Error of position along the curve",
    ]);
    const plot = part.locator("figure").last();
    /** @param {import("playwright-core").Locator} shapes */
    const middle = async (shapes) => {
      const box = await shapes.first().boundingBox();
      assert.ok(box);
      return box.y + box.height / 2;
    };
    const millimetre = await middle(plot.getByText("1 mm", { exact: true }));
    const metre = await middle(plot.getByText("1 m", { exact: true }));
    const wanted = millimetre + ((metre - millimetre) * Math.log10(64)) / 3;
    const drawn = await middle(plot.locator("g.s2 use"));
    assert.ok(Math.abs(drawn - wanted) < 2, "64 mm lies at its place on the log scale");

    const [download] = await Promise.all([page.waitForEvent("download"), part.getByText("Download").click()]);
    assert.equal(download.suggestedFilename(), "vertical-arc.crest-level-start.legacy.ifc");
    const given = kernel.results.find((result) => result.case === `${CREST}@legacy`);
    assert.equal(readFileSync(await download.path(), "utf8"), given?.file.text);
  }));

test("the keyboard alone reaches a failing case", () =>
  visit(INDEX, async (page) => {
    /** @param {string} text */
    const pressOn = async (text) => {
      const focused = () => page.evaluate(() => document.querySelector(":focus-visible")?.textContent ?? "");
      for (let presses = 0; !(await focused()).includes(text); presses++) {
        assert.ok(presses < 150, `the tab key does not reach ${text}`);
        await page.keyboard.press("Tab");
      }
      await page.keyboard.press("Enter");
    };
    await pressOn("Skip to the content");
    await pressOn(PARABOLA);
    await page.waitForURL(/railkit.html#cause-1/);
    await pressOn("failing cases");
    await pressOn(`${CREST}@legacy`);
    await page.waitForURL(/crest-level-start.html#legacy/);
  }));

test("every link leads to a file and an anchor that exist", async () => {
  /** @type {Map<string, string>} */
  const files = new Map();
  for (const path of EVERY_KIND) {
    await visit(path, async (page) => {
      const links = await page.$$eval("a[href]:not([download])", (found) =>
        found.map((link) => new URL(link.getAttribute("href") ?? "", location.href).href),
      );
      assert.ok(links.length > 1);
      for (const link of [...new Set(links)].filter((address) => address.startsWith("file:"))) {
        const file = fileURLToPath(link);
        assert.ok(existsSync(file), `${path} links to ${link}`);
        const anchor = new URL(link).hash.slice(1);
        if (!anchor) continue;
        if (!files.has(file)) files.set(file, readFileSync(file, "utf8"));
        assert.ok(files.get(file)?.includes(` id="${anchor}"`), `${path} links to ${link}`);
      }
    });
  }
});

test("without JavaScript everything is shown, but no dead control", async () => {
  const options = { javaScriptEnabled: false };
  await visit(`${CASES}?outcome=fail`, async (page) => {
    assert.equal((await shownCases(page)).length, kernel.results.length);
    assert.ok(await page.locator("[data-row]").last().isVisible());
    assert.ok(await page.locator("form.filter").isHidden());
  }, options);
  await visit(INDEX, async (page) => assert.ok(await page.getByText(PARABOLA).isVisible()), options);
});

test("no page is wider than a phone or a sheet of paper", async () => {
  for (const path of EVERY_KIND) {
    await visit(path, async (page) => {
      await page.$$eval("details", (folds) => folds.forEach((fold) => fold.setAttribute("open", "")));
      // A panel clips what is too wide for it, so the page's own width would not tell.
      const tooWide = () =>
        page.$$eval("html, .panel", (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).length);
      assert.equal(await tooWide(), 0, `${path} on a phone`);
      await page.setViewportSize({ width: 700, height: 1000 });
      await page.emulateMedia({ media: "print" });
      assert.equal(await tooWide(), 0, `${path} in print`);
    }, { viewport: { width: 360, height: 740 } });
  }
});

test("no subject's heading is clipped on a laptop", async () => {
  for (const width of [1000, 1280]) {
    await visit(INDEX, async (page) => {
      const headings = await page.$$eval(".subjects thead th", (cells) => cells.map((it) => it.scrollWidth - it.clientWidth));
      assert.ok(headings.length > 10 && headings.every((excess) => excess <= 0), `at ${width} px: ${headings.join()}`);
    }, { viewport: { width, height: 800 } });
  }
});

test("outcomes differ in sign, and are legible in light and dark", async () => {
  /** @param {string} colour */
  const luminance = (colour) => {
    const [red, green, blue] = (colour.match(/[\d.]+/g) ?? []).map((part) => ((+part / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    await visit(INDEX, async (page) => {
      const looks = await page.$$eval(".key span span, dt span", (items) =>
        items.map((item) => [getComputedStyle(item, "::before").content, getComputedStyle(item).color]),
      );
      assert.equal(new Set(looks.map(([sign]) => sign)).size, 7);
      for (const ground of [".panel", ".good", ".mixed", ".bad"]) {
        const behind = luminance(await page.$eval(ground, (box) => getComputedStyle(box).backgroundColor));
        assert.equal(behind < 0.5, colorScheme === "dark");
        for (const [sign, colour] of looks) {
          const ratio = luminance(colour) / behind;
          assert.ok(Math.max(ratio, 1 / ratio) >= 4.5, `${sign} on ${ground} in ${colorScheme}`);
        }
      }
    }, { colorScheme });
  }
});

test("a finding's pin leads to its row", () =>
  visit("file.html", async (page) => {
    assert.deepEqual(await page.locator("figcaption").allTextContents(), ["Plan", "Profile", "Cant"]);
    await page.locator(".pin rect").first().click();
    assert.match(await page.locator("tr:target").innerText(), /at [\d.]+ m/);
  }));

test("the departure from a design is plotted with its tolerance", () =>
  visit("against.html", async (page) => {
    const plot = page.locator("figure", { hasText: "Departure in plan" });
    assert.equal(await plot.locator("svg svg path.s0, line.limit").count(), 2);
  }));

test("names, messages and case ids stay text", async () => {
  const names = readdirSync(join(folder, "hostile"), { recursive: true, encoding: "utf8" });
  const pages = names.filter((name) => name.endsWith(".html")).map((name) => `hostile/${name}`);
  assert.equal(pages.length, 17);
  for (const path of [...pages, "file.html", "against.html"]) {
    await visit(path, async (page) => {
      assert.equal(await page.locator("#injected, [onerror], [href^=javascript]").count(), 0, path);
      assert.equal(await page.evaluate(() => "injected" in window), false, path);
      assert.ok((await page.locator("main").innerText()).includes(HOSTILE.slice(0, 40)), path);
    });
  }
});
