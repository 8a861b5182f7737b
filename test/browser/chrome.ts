import { findChrome, onPath } from "../../scripts/chrome.js";

export const chrome = findChrome();

/** In CI nothing is skipped: a missing tool fails the tests that need it. */
export const skipBrowser = !chrome && !process.env.CI;
export const skipWebSerial = (!chrome || !onPath(["umockdev-run"])) && !process.env.CI;
