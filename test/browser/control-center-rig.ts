import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { FakeMaestro } from "@maestro-servo/testing";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { serve } from "../../fixtures/programs.ts";
import { CHROME_FLAGS } from "../../scripts/chrome.js";
import { chrome, skipBrowser } from "./chrome.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const APP = join(ROOT, "apps/control-center");
const PATIENCE_MS = 20_000;
export const PHONE = { viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true };

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });

/**
 * With UI_FROM_SOURCE=1, the app and its server come from the source, with no `pnpm build`, and a
 * failed test leaves a picture in the app's node_modules/failed.png.
 */
function startServer() {
  const args = ["ui", "--listen", "0"];
  if (!process.env.UI_FROM_SOURCE) return serve(args);
  const build = ["build", "--mode", "source", "--outDir", "../cli/dist/ui", "--emptyOutDir"];
  execFileSync(process.execPath, ["node_modules/vite/bin/vite.js", ...build, "--logLevel=error"], {
    cwd: APP,
  });
  return serve(args, {
    program: join(ROOT, "apps/cli/src/maestroctl-main.ts"),
    env: { NODE_OPTIONS: "--import tsx" },
  });
}

/** What the page's database has under a key. It runs in the page. */
function readStored(key) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("maestro-servo");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const request = opening.result.transaction("values").objectStore("values").get(key);
      request.onsuccess = () => resolve(request.result);
      opening.result.close();
    };
  });
}

/** What a user does on one page. */
export function userOf(page, address) {
  const field = (name) => page.getByLabel(name, { exact: true });
  const button = (name) => page.getByRole("button", { name, exact: true }).last();
  return {
    page,
    field,
    button,
    go: (query) => page.goto(address + query),
    async tab(name) {
      await page.getByRole("tab", { name, exact: true }).click();
      await page.getByText("Loading…", { exact: true }).waitFor({ state: "hidden" });
    },
    click: (name) => button(name).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    position: (channel) => eventually(() => field(`Channel ${channel} position`).textContent()),
    text: (locator) => eventually(() => locator.textContent()),
    value: (name) => eventually(() => field(name).inputValue()),
    async type(name, value) {
      await field(name).fill(value);
      await field(name).press("Enter");
    },
    open: (text) =>
      field("Settings file").setInputFiles({
        name: "robot.txt",
        mimeType: "text/plain",
        buffer: Buffer.from(text),
      }),
    /** The text of the file that a button saves. */
    async saved(name = "Export settings") {
      const [download] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      return readFileSync(await download.path(), "utf8");
    },
    async apply() {
      const done = page.getByRole("status").filter({ hasText: "The settings are applied." });
      await done.waitFor({ state: "hidden" });
      await page.getByRole("button", { name: /^Apply/ }).click();
      await button("Apply changes").click();
      await done.waitFor();
    },
    stored: (key) => page.evaluate(readStored, key),
    /** The simulator as it was last written, on virtual time here in Node, just after power-up. */
    async poweredUp(model) {
      const fake = new FakeMaestro({ model });
      fake.restore((await page.evaluate(readStored, `simulators/${model}`)).snapshot);
      fake.faults.unplug();
      fake.faults.plugIn();
      return fake;
    },
    /** What axe-core finds serious or critical, a line for each place. */
    async barriers() {
      const axe = createRequire(join(APP, "package.json")).resolve("axe-core/axe.min.js");
      await page.evaluate(readFileSync(axe, "utf8"));
      const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
      return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
    },
    /** By how many pixels the page or its panel scrolls sideways. */
    overflow: () =>
      page.evaluate(() =>
        Math.max(
          ...[...document.querySelectorAll("html, .panel")].map(
            ({ scrollWidth, clientWidth }) => scrollWidth - clientWidth,
          ),
        ),
      ),
  };
}

/**
 * A suite with the app served and a browser open. `visit(query, options)` is a new visitor, whose
 * test fails on any page error, or any request that is not for the app. `options` are those of a
 * browser context, with `prepare(context)` for before the page loads, and `allow` for expected errors.
 */
export function describeApp(name, tests) {
  describe.skipIf(skipBrowser)(name, () => {
    let server = null;
    let browser = null;
    beforeAll(async () => {
      server = await startServer();
      browser = await chromium.launch({ executablePath: chrome, args: CHROME_FLAGS });
    });
    afterAll(() => Promise.all([browser?.close(), server?.stop()]));

    tests(async (query, { prepare, allow, ...options } = {}) => {
      const context = await browser.newContext({
        viewport: { width: 1366, height: 768 },
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      context.setDefaultTimeout(PATIENCE_MS);
      const trouble = [];
      context.on("weberror", (error) => trouble.push(error.error().message));
      context.on("console", (entry) => entry.type() === "error" && trouble.push(entry.text()));
      context.on("request", (request) => {
        if (!request.url().replace("blob:", "").startsWith(server.line))
          trouble.push(request.url());
      });
      onTestFinished(async ({ task }) => {
        if (process.env.UI_FROM_SOURCE && task.result?.state === "fail")
          await context
            .pages()
            .at(-1)
            ?.screenshot({ path: join(APP, "node_modules/failed.png") });
        await context.close();
        expect(trouble.filter((entry) => !allow?.test(entry))).toEqual([]);
      });
      await prepare?.(context);
      const newTab = async (search) => {
        const user = { ...userOf(await context.newPage(), server.line), newTab };
        await user.go(search);
        // Until the simulator is connected, the first screen would take a file that a test opens.
        if (search.includes("sim=")) await user.page.getByRole("tablist").waitFor();
        return user;
      };
      return await newTab(query);
    });
  });
}
