import { afterEach, expect, test, vi } from "vitest";
import { readClipboard, writeClipboard } from "../src/parts/clipboard.ts";

afterEach(() => vi.unstubAllGlobals());

const refuse = () => Promise.reject(new DOMException("Permission denied.", "NotAllowedError"));

test.each([
  ["is not secure", undefined],
  ["was refused the clipboard", { readText: refuse, writeText: refuse }],
])("a page that %s says what to do in place of copying or pasting", async (_, clipboard) => {
  vi.stubGlobal("navigator", { clipboard });
  await expect(writeClipboard("text", "Press Ctrl+C.")).rejects.toThrow(
    "The browser does not let this page copy. Press Ctrl+C.",
  );
  await expect(readClipboard("Press Ctrl+V.")).rejects.toThrow(
    "The browser does not let this page paste. Press Ctrl+V.",
  );
});
