// Photographs every tab of the built Control Center: node scripts/screenshots.js FOLDER
// docs/control-center.png is status-light.png from here.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { CHROME_FLAGS, findChrome } from "./chrome.js";

const folder = process.argv[2] ?? ".";
const VIEWS = {
  light: { colorScheme: "light", viewport: { width: 1366, height: 768 } },
  dark: { colorScheme: "dark", viewport: { width: 1366, height: 768 } },
  tablet: {
    colorScheme: "light",
    viewport: { width: 820, height: 1100 },
    hasTouch: true,
    isMobile: true,
  },
};

const server = spawn(process.execPath, ["apps/cli/bin/maestroctl.cjs", "ui", "--listen", "0"]);
const url = String(await once(server.stdout, "data")).trim();
const browser = await chromium.launch({ executablePath: findChrome(), args: CHROME_FLAGS });
try {
  for (const [view, options] of Object.entries(VIEWS)) {
    const page = await browser.newPage(options);
    const shoot = (name) =>
      page.screenshot({
        path: join(folder, `${name.toLowerCase().replace(" ", "-")}-${view}.png`),
      });
    const click = (name, role = "button") => page.getByRole(role, { name }).last().click();
    await page.goto(url);
    await shoot("welcome");
    await page.goto(`${url}?sim=mini24`);
    await page.getByLabel("Settings file").setInputFiles("examples/puppet-settings.txt");
    await click("Apply");
    await shoot("apply");
    await click("Apply changes");
    await page.getByLabel("Channel 11 input").fill("640");
    await click("Sequence", "tab");
    await page.getByLabel("Loop", { exact: true }).check();
    await click(/^Play$/);
    await page.waitForTimeout(12_000);
    for (const tab of [
      "Sequence",
      "Status",
      "Errors",
      "Channel Settings",
      "Serial Settings",
      "Script",
    ]) {
      await click(tab, "tab");
      await page.waitForTimeout(300);
      await shoot(tab);
    }
    await page.close();
  }
} finally {
  await browser.close();
  server.kill();
}
