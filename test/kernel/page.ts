// A page in the guest's Chromium. It fetches each step as a file, and logs the outcome.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { CHROME_FLAGS } from "../../scripts/chrome.js";
import { guest, ORIGIN } from "./rig.ts";

const PAGE = `<!doctype html><meta charset="utf-8"><script src="sdk.js"></script><script type="module">
for (let step = 1; ; step++) {
  let reply;
  while (!(reply = await fetch(step + ".js", { cache: "no-store" }).catch(() => {}))?.ok)
    await new Promise((resolve) => setTimeout(resolve, 500));
  const outcome = await (0, eval)(await reply.text()).catch(
    ({ name, code, message }) => ({ name, code, message }),
  );
  console.log("step " + step + " gave " + encodeURIComponent(JSON.stringify(outcome ?? null)) + ";");
}
</script>`;

const FLAGS = [
  ...CHROME_FLAGS,
  ..."--headless --no-sandbox --no-first-run --disable-gpu --disable-gpu-watchdog".split(" "),
  ..."--disable-hang-monitor --ipc-connection-timeout=480 --enable-logging=stderr".split(" "),
  // Drawing a toolbar would take most of the time.
  ..."--window-size=200,200 --force-prefers-reduced-motion --disable-extensions".split(" "),
  `--app=${ORIGIN}`,
  "--user-data-dir=/tmp/profile",
  // This keeps a headless browser open once the page has loaded.
  "--remote-debugging-port=0",
];

/**
 * Starts the browser, as a plain user. It gives a function that runs the text of an async function
 * in the page, with the web package as `sdk`, and resolves with its result or its error.
 */
export async function openPage() {
  mkdirSync(guest.path("site"));
  writeFileSync(guest.path("site/index.html"), PAGE);
  buildSync({
    entryPoints: ["packages/web/src/index.ts"],
    tsconfig: "tsconfig.json",
    bundle: true,
    globalName: "sdk",
    target: "es2022",
    outfile: guest.path("site/sdk.js"),
  });
  await guest.output(`/busybox httpd -p 127.0.0.1:${new URL(ORIGIN).port} -h /jobs/site`);
  const browser = guest.start(`exec /usr/lib/chromium/chromium ${FLAGS.join(" ")}`, {
    asUser: true,
  });
  let steps = 0;
  return async (body) => {
    const step = ++steps;
    writeFileSync(guest.path("site/next"), `(async () => { ${body} })()`);
    renameSync(guest.path("site/next"), guest.path(`site/${step}.js`));
    const [, outcome] = await browser.until(({ stderr }) =>
      new RegExp(`step ${step} gave (\\S*);`).exec(stderr),
    );
    return JSON.parse(decodeURIComponent(outcome));
  };
}
