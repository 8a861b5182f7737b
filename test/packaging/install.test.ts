// What a user gets: the tarballs and the git repository, installed in empty folders outside it.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { bundle, HEAVY_PARTS, MOVES_SERVOS } from "../../bench/programs.ts";
import { serve } from "../../fixtures/programs.ts";
import { publishedPackages } from "../../scripts/workspace.js";

const ROOT = process.cwd();
const base = mkdtempSync(join(tmpdir(), "maestro-install-"));
const app = join(base, "app");
// Nothing of this repository's own npm run may reach the installs, but the registry's settings must.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([key]) =>
        !/^(npm_(package|lifecycle|config_(local_prefix|user_agent))|NODE_PATH|NODE_ENV)/.test(key),
    ),
  ),
  MAESTRO_HOME: join(base, "home"),
};
const exec = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env }).catch((error) =>
    Promise.reject(new Error(error.message + error.stdout)),
  );
const run = async (...command) => (await exec(...command)).stdout;
const tool = (name) => join(ROOT, "node_modules/.bin", name);
const tarballs = () =>
  readdirSync(base)
    .filter((name) => name.endsWith(".tgz"))
    .map((name) => join(base, name));
const [README_SKETCH, README_EXAMPLE] = Array.from(
  readFileSync("README.md", "utf8").matchAll(/```ts\n(.*?)```/gs),
  ([, code]) => code,
);

async function install(folder, ...specs) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  await run(folder, "npm", "install", "--no-audit", "--no-fund", ...specs);
}

beforeAll(async () => {
  await run(ROOT, process.execPath, "scripts/tarballs.js", base);
  await install(app, ...tarballs());
});
afterAll(() => rmSync(base, { recursive: true, force: true }));

test("each tarball has a README and a licence, and is clean under publint and attw", async () => {
  expect(tarballs()).toHaveLength(publishedPackages().length);
  for (const tarball of tarballs()) {
    expect(await run(base, "tar", "-tzf", tarball)).toMatch(
      /^(?=.*package\/README.md)(?=.*package\/LICENSE)/s,
    );
    await run(base, tool("publint"), "run", tarball, "--strict");
    await run(base, tool("attw"), tarball, "--exclude-entrypoints", "spec.json");
  }
});

test("the README's examples type-check and run", async () => {
  for (const name of ["sketch.ts", "sketch.js"]) writeFileSync(join(app, name), README_SKETCH);
  for (const name of ["example.ts", "example.js"]) writeFileSync(join(app, name), README_EXAMPLE);
  await run(
    app,
    tool("tsc6"),
    "--noEmit",
    "--strict",
    "--exactOptionalPropertyTypes",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "example.ts",
    "sketch.ts",
  );
  await expect(run(app, process.execPath, "sketch.js")).rejects.toThrow("script upload");
  writeFileSync(
    join(app, "hosted.js"),
    'import { led } from "@maestro-servo/sketch";\nexport async function on() { led(true); }',
  );
  await expect(run(app, process.execPath, "hosted.js")).rejects.toThrow("script upload");
  expect(
    await run(
      app,
      "node_modules/.bin/maestroctl",
      "--model",
      "micro6",
      "script",
      "check",
      "sketch.ts",
    ),
  ).toContain("0 errors, 0 warnings");
  expect(await run(app, process.execPath, "example.js")).toBe("{ us: 1800, reason: 'arrived' }\n");
});

test("every entry point loads as CommonJS and as a module, with the same exports", async () => {
  const names = readdirSync(join(app, "node_modules/@maestro-servo")).flatMap((name) => {
    const { exports } = JSON.parse(
      readFileSync(join(app, "node_modules/@maestro-servo", name, "package.json")),
    );
    return Object.keys(exports)
      .filter((path) => !path.endsWith(".json"))
      .map((path) => `@maestro-servo/${name}${path.slice(1)}`);
  });
  const keys = (load) =>
    `Promise.all(${JSON.stringify(names)}.map(async (name) => Object.keys(await ${load}(name)).sort().join())).then((all) => console.log(all.join("\\n")))`;
  const required = await run(app, process.execPath, "-e", keys("require"));
  expect([
    required.match(/connectSerial,/g).length,
    await run(app, process.execPath, "-e", keys("import")),
  ]).toEqual([3, required]);
  expect(names).toEqual(
    expect.arrayContaining(
      ["show", "project", "sketch", "sketch/compiler", "node/doctor", "web/firmware"].map(
        (name) => `@maestro-servo/${name}`,
      ),
    ),
  );
  expect(
    await run(
      app,
      process.execPath,
      "-p",
      'require("@maestro-servo/spec/spec.json").opcodes.length',
    ),
  ).toBe("55\n");
});

test("maestroctl runs the demo, simulates on a pty, and serves the Control Center", async () => {
  const program = join(app, "node_modules/.bin/maestroctl");
  expect(await run(app, program, "--sim", "mini12", "demo")).toContain("█");
  const [board, server] = await Promise.all([
    serve(["simulate"], { program }),
    serve(["ui", "--listen", "0"], { program }),
  ]);
  onTestFinished(() => Promise.all([board.stop(), server.stop()]));
  // With no koffi this would warn that the port is not locked.
  expect(await exec(app, program, "--port", board.line, "get", "0")).toMatchObject({
    stdout: "0  off\n",
    stderr: "",
  });
  const script = /src="(.*?)"/.exec(await (await fetch(server.line)).text())[1];
  expect(await (await fetch(new URL(script, server.line))).text()).toContain("Channel Settings");
});

test("the library builds a project that maestroctl made", async () => {
  await run(
    app,
    "node_modules/.bin/maestroctl",
    ..."project new prop.maestro --example helmet".split(" "),
  );
  const program = `
    const { buildProject, parseProject } = require("@maestro-servo/project");
    const { project } = parseProject(require("node:fs").readFileSync("prop.maestro"));
    buildProject(project).settings.runScriptAtStartup`;
  expect(await run(app, process.execPath, "-p", program)).toMatch(/true/);
});

test("no native package was compiled", () => {
  const files = readdirSync(join(app, "node_modules"), { recursive: true });
  expect(files.filter((file) => /koffi.*\.node$/.test(file))).not.toEqual([]);
  expect(files.filter((file) => /\.o$|CMakeCache/.test(file))).toEqual([]);
});

test("a web app bundles, with or without the fake", () => {
  expect(bundle(MOVES_SERVOS, app).text).not.toMatch(HEAVY_PARTS);
  expect(
    bundle(
      'export * from "@maestro-servo/testing"; export * from "@maestro-servo/web/settings";',
      app,
    ).text,
  ).toMatch(HEAVY_PARTS);
});

test("installing the git repository gives a working maestroctl", async () => {
  const folder = join(base, "from-git");
  // npm 12 refuses a git URL without this.
  await install(folder, "--allow-git=all", `git+${pathToFileURL(ROOT)}`);
  expect(
    await run(folder, "node_modules/.bin/maestroctl", "--sim", "mini12", "set", "0", "1500"),
  ).toBe("Channel 0: 1500 µs\n");
  expect(await run(folder, "node_modules/.bin/maestroctl", "doctor", "--udev-rule")).toContain(
    "1ffb",
  );
  expect(readdirSync(join(folder, "node_modules/maestro-servo/apps/cli/dist/ui"))).toContain(
    "index.html",
  );
});
