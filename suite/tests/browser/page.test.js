// The page that `just page` builds, opened from disk and held to the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "./chromium.js";
import { HOSTILE } from "./reports.js";

/** @typedef {import("playwright-core").Page} Page */

const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));
const TARGET = resolve(PROJECT, process.env.CARGO_TARGET_DIR ?? "target");

const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "ifc-gauge-page-"));
after(() => browser.close());
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Copies a file of the project to where the command runs, so that both know it by one name. @param {string} path */
function sample(path) {
  copyFileSync(resolve(PROJECT, path), join(folder, basename(path)));
  return basename(path);
}

/** @param {string} name @param {string | Buffer} contents */
function written(name, contents) {
  writeFileSync(join(folder, name), contents);
  return name;
}

/** @param {string} name */
const textOf = (name) => readFileSync(join(folder, name), "utf8");

/** @param {string[]} words */
const gauge = (...words) => spawnSync(join(TARGET, "debug", "ifc-gauge"), words, { cwd: folder, encoding: "utf8" });

/** @param {string[]} words */
function errorOf(...words) {
  const { status, stderr } = gauge(...words);
  assert.equal(status, 2, stderr);
  return stderr.replace(/^[^]*^error: /m, "").trim();
}

const PAGE = pathToFileURL(join(folder, sample(join(TARGET, "dist", "ifc-gauge.html")))).href;
const RAILWAY = sample("cases/alignments/layout-railway.ifc");

/**
 * Opens the page without a network, and fails on any console message or request.
 * @param {(page: Page) => Promise<unknown>} use
 * @param {import("playwright-core").BrowserContextOptions} options
 */
async function visit(use, options = {}) {
  const context = await browser.newContext({ offline: true, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  /** @type {string[]} */
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  context.on("request", (request) => request.url() === PAGE || request.url().startsWith("blob:") || problems.push(request.url()));
  try {
    await page.goto(PAGE);
    await use(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(problems, []);
}

/** @param {Page} page */
const finished = (page) => page.locator("#result:visible, #problem:visible").waitFor();

/** @param {Page} page @param {string} name */
async function choose(page, name, slot = "#ifc") {
  await page.setInputFiles(slot, join(folder, name));
  await finished(page);
}

/** @param {Page} page @param {[name: string, text: string][]} files */
async function drop(page, files) {
  await page.evaluate((all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of all) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
  await finished(page);
}

/** What a Save button would write. @param {Page} page @param {string} kind */
async function saved(page, kind) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${kind}`)]);
  return readFileSync(await download.path(), "utf8");
}

/**
 * Sines differ between systems in their last bit, so numbers need only agree to a nanometre.
 * @param {unknown} got @param {unknown} wanted @param {string} path
 */
function assertAlike(got, wanted, path) {
  if (typeof got === "number" && typeof wanted === "number") {
    assert.ok(Math.abs(got - wanted) <= 1e-9, `${path}: ${got} is not ${wanted}`);
  } else if (got && wanted && typeof got === "object" && typeof wanted === "object") {
    assert.deepEqual(Object.keys(got), Object.keys(wanted), path);
    for (const [key, value] of Object.entries(wanted)) assertAlike(Reflect.get(got, key), value, `${path}.${key}`);
  } else {
    assert.equal(got, wanted, path);
  }
}

/**
 * Holds what the page saves and shows to `check`, and gives the rules of the findings.
 * @param {Page} page @param {string[]} words
 */
async function assertAsChecked(page, ...words) {
  const wanted = JSON.parse(gauge("check", ...words, "--format=json").stdout);
  assertAlike(JSON.parse(await saved(page, "json")), wanted, words.join(" "));
  /** @type {{ rule: string, message: string }[]} */
  const findings = wanted.files[0].findings;
  const rows = await page.locator("#report tr[id^=finding-]").allTextContents();
  assert.equal(rows.length, findings.length);
  for (const { message } of findings) assert.ok(rows.some((row) => row.includes(message)), message);
  return findings.map(({ rule }) => rule);
}

/** @param {Page} page @param {string} where */
async function lookUp(page, where) {
  await page.click("#show-stations");
  await page.fill("#where", where);
  await page.press("#where", "Enter");
  await page.locator("#place:not([aria-busy])").waitFor({ state: "attached" });
}

/** @param {Page} page @param {string} name */
const shownValue = async (page, name) => parseFloat(await page.locator(`dt:text-is("${name}") + dd`).innerText());

test("page and command give the same findings", async () => {
  const faulty = readdirSync(join(PROJECT, "kernel/tests/files")).filter((name) => name.endsWith(".ifc"));
  const names = faulty.map((name) => sample(`kernel/tests/files/${name}`));
  names.push(RAILWAY, sample("cases/ifcxml/feet-and-degrees.ifcXML"));
  names.push(written("utf-16.ifc", Buffer.from(`\ufeff${textOf(names[0])}`, "utf16le")));
  spawnSync(process.platform === "win32" ? "python" : "python3", ["-m", "zipfile", "-c", "packed.ifczip", names[1]], { cwd: folder });
  const rules = new Set();
  await visit(async (page) => {
    for (const name of [...names, "packed.ifczip"]) {
      await choose(page, name);
      for (const rule of await assertAsChecked(page, name)) rules.add(rule);
    }
  });
  assert.ok(rules.size >= 8, [...rules].join());
});

test("the plots and the saved report are those of check --html", async () => {
  gauge("check", RAILWAY, "--html=railway.html");
  await visit(async (page) => {
    await choose(page, RAILWAY);
    assert.deepEqual(await page.locator("#report figcaption").allTextContents(), ["Plan", "Profile", "Cant"]);
    assert.equal(await saved(page, "html"), textOf("railway.html"));
  });
});

test("a dropped LandXML file is the design of --against", async () => {
  const name = sample("kernel/tests/files/wrong-incoming-station.ifc");
  // The file's alignment runs east from the origin, and this one 50 mm to its left.
  const design = written(
    "design.xml",
    `\ufeff<?xml version="1.0"?>\r\n<!-- exported -->\r\n<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">
    <Units><Metric linearUnit="meter"/></Units><Alignments><Alignment name="&lt;b id=injected>" length="100" staStart="0">
    <CoordGeom><Line><Start>0.05 0</Start><End>0.05 100</End></Line></CoordGeom></Alignment></Alignments></LandXML>`,
  );
  await visit(async (page) => {
    await drop(page, [design, name].map((each) => [each, textOf(each)]));
    const rules = await assertAsChecked(page, name, `--against=${design}`);
    assert.ok(rules.some((rule) => rule.startsWith("design-")));
    assert.match(await page.innerText("#report"), /<b id=injected>[^]*50 mm/);

    await choose(page, written("cut.xml", textOf(design).slice(0, -30)), "#design");
    assert.equal(await page.textContent("#problem"), errorOf("check", name, "--against=cut.xml"));
    await page.click("#remove-design");
    await finished(page);
    await assertAsChecked(page, name);
  });
});

test("a tolerance is that of --tolerance, in millimetres", async () => {
  const name = sample("kernel/tests/files/footprint-away-from-axis.ifc");
  await visit(async (page) => {
    await choose(page, name);
    const before = await assertAsChecked(page, name);
    /** @param {string} millimetres */
    const set = async (millimetres) => {
      await page.fill("#tolerance", millimetres);
      await page.press("#tolerance", "Enter");
      await finished(page);
    };
    await set("0");
    assert.match(await page.innerText("#problem"), /above 0/);
    await set("1");
    assert.deepEqual(await assertAsChecked(page, name, "--tolerance=0.001"), before);
    await set("900000");
    assert.notDeepEqual(await assertAsChecked(page, name, "--tolerance=900"), before);
  });
});

test("a station lies where eval puts it, and one that is not there has eval's error", async () => {
  const conversion = "#9998=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);#9999=IFCMAPCONVERSION(#3,#9998,512345.,5412345.,310.5,0.6,-0.8,1.);";
  const mapped = written("mapped.ifc", textOf(RAILWAY).replace("DATA;", `DATA;${conversion}`));
  const repeated = sample("cases/generated/station-within-an-overlap.ifc");
  /** @param {string[]} words */
  const evaluated = (...words) => JSON.parse(gauge("eval", ...words, "--format=json").stdout)[0];
  await visit(async (page) => {
    /** @param {string} name @param {number} wanted */
    const assertShown = async (name, wanted) => assert.ok(Math.abs((await shownValue(page, name)) - wanted) <= 5.1e-5, name);
    await choose(page, mapped);
    await lookUp(page, "0+125.5");
    const [local, map] = [evaluated(mapped, "--station=0+125.5"), evaluated(mapped, "--station=0+125.5", "--map")];
    assert.equal(await page.innerText("#place h2"), "Station 125.5 (0+125.5)");
    await assertShown("Project x", local.x);
    await assertShown("Project y", local.y);
    await assertShown("Easting", map.x);
    await assertShown("Northing", map.y);
    await assertShown("Height", map.z);
    await assertShown("Gradient", 100 * local.gradient);
    await assertShown("Radius", Number(Math.abs(1 / local.curvature).toFixed(3)));
    assert.match(await page.innerText("#place"), local.curvature > 0 ? /m, left/ : /m, right/);
    await assertShown("Cant, right rail", Number((1000 * local.cant_right).toFixed(1)));
    const bearing = ((await shownValue(page, "Bearing from grid north")) * Math.PI) / 180;
    assert.ok(Math.abs(Math.sin(bearing) * map.ty - Math.cos(bearing) * map.tx) < 1e-6 && Math.sin(bearing) * map.tx > 0);
    assert.ok(await page.locator("#place .s0 use").first().isVisible());

    await choose(page, repeated);
    for (const station of ["99+000", "km 1"]) {
      await lookUp(page, station);
      assert.equal(await page.textContent("#lookup-problem"), errorOf("eval", repeated, `--station=${station}`));
      assert.equal(await page.textContent("#place"), "");
    }
    await page.selectOption("#kind", "distance");
    await lookUp(page, "12.5");
    await assertShown("Project x", evaluated(repeated, "--at=12.5").x);
    await page.press("#along", "End");
    await page.locator("#place:not([aria-busy])").waitFor();
    await assertShown("Distance from the start", JSON.parse(gauge("eval", repeated, "--format=json").stdout).at(-1).distance);
  });
});

test("names from the file stay text", async () => {
  const literal = `'${HOSTILE.replaceAll("'", "''")}'`;
  const text = textOf(RAILWAY).replace("'Alignment'", literal).replace("'IFC4X3_ADD2'", literal).replace("DATA;", `DATA;#9999=IFCLINE(${literal},$);`);
  await visit(async (page) => {
    /** @param {string} selector */
    const assertText = async (selector) => {
      const texts = await page.locator(selector).allTextContents();
      assert.ok(texts.some((each) => each.includes(HOSTILE.slice(0, 20))), selector);
      assert.equal(await page.locator("#injected, img").count(), 0);
    };
    await drop(page, [[HOSTILE, text]]);
    await lookUp(page, HOSTILE);
    for (const selector of ["#ifc-name", "#report h1", "#report h2", "#report .excerpt", "#alignment", "#lookup-problem"]) await assertText(selector);
    await drop(page, [[HOSTILE, ""]]);
    await page.locator("#problem:visible").waitFor();
    await assertText("#problem");
  });
});

test("a bad file gets the command's error, and the next file is checked", async () => {
  const names = [
    written("empty.ifc", ""),
    written("picture.ifc", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0])),
    written("notes.ifc", "Dear colleague,\n"),
    written("broken.ifczip", "PK\x03\x04 and no more"),
    written("unclosed.ifcXML", "<?xml version='1.0'?>\n<ifcXML><IfcLine>"),
  ];
  await visit(async (page) => {
    await choose(page, RAILWAY);
    for (const name of names) {
      await choose(page, name);
      assert.equal(await page.textContent("#problem"), errorOf("check", name));
      assert.ok(await page.isHidden("#result"));
    }
    await choose(page, RAILWAY);
    assert.ok(await page.isHidden("#problem"));
    await assertAsChecked(page, RAILWAY);
  });
});

test("a file of many pieces shows its progress, and can be stopped", async () => {
  const comment = `/* ${"padding ".repeat(1_500_000)}*/`;
  const name = written("large.ifc", textOf(RAILWAY).replace("DATA;", `DATA;${comment}#9999=IFCLINE($,$);`));
  await visit(async (page) => {
    const shares = await page.evaluateHandle(() => {
      const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
      const seen = new Set();
      new MutationObserver(() => seen.add(progress.position)).observe(progress, { attributes: true });
      return seen;
    });
    await choose(page, name);
    assert.ok((await shares.evaluate((seen) => [...seen].filter((share) => share > 0).length)) >= 2);
    await assertAsChecked(page, name);

    const worker = page.workers().at(-1);
    const closed = new Promise((done) => worker?.on("close", done));
    await page.dispatchEvent("#stop", "click");
    await closed;
    assert.match(await page.innerText("#problem"), /Stopped/);
  });
});

test("neither page nor worker may make a connection", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise((done) => server.listen(0, "127.0.0.1", () => done(undefined)));
  const address = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
  const reaches = (/** @type {string} */ url) => fetch(url, { mode: "no-cors" }).then(() => true, () => false);
  const page = await browser.newPage();
  try {
    await page.goto(pathToFileURL(join(folder, written("plain.html", ""))).href);
    assert.ok(await page.evaluate(reaches, address));
    await page.goto(PAGE);
    await choose(page, RAILWAY);
    for (const scope of [page.evaluate(reaches, address), page.workers()[0].evaluate(reaches, address)]) assert.ok(!(await scope));
    assert.equal(requests, 1);
  } finally {
    await page.close();
    server.close();
  }
});

test("nothing is wider than a phone", async () => {
  const name = sample("kernel/tests/files/wrong-incoming-station.ifc");
  await visit(
    async (page) => {
      const assertFits = async () => assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      await assertFits();
      await choose(page, name);
      await assertFits();
      await lookUp(page, "0+010");
      await assertFits();
    },
    { viewport: { width: 360, height: 740 } },
  );
});
