// Type-checks and runs the examples in the docs and in examples/, on a fake board.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { FakeMaestro, FakeWebSerial, FakeWebUsb } from "@maestro-servo/testing";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { cli } from "../apps/cli/test/run.ts";

const attached = vi.hoisted(() => ({ fake: null }));
vi.mock("../packages/node/src/discovery/usb.ts", () => ({
  listUsbDevices: async () => [attached.fake.usbDevice()],
}));
vi.mock("../packages/node/src/serial-port.ts", () => ({
  openSerialPort: async () => attached.fake.commandPort(),
}));
vi.mock("../packages/node/src/discovery/ports.ts", () => ({
  listPorts: async () => [
    {
      path: "port",
      vendorId: 0x1ffb,
      productId: 0x8c,
      serialNumber: "00000001",
      device: "a",
      interfaceNumber: 0,
    },
  ],
}));

const ROOT = process.cwd();
const FOLDER = resolve(".doc-examples");
const inFolder = (folder, suffix) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(folder, name));
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...inFolder("docs", ".md"),
  "apps/cli/README.md",
  ...inFolder("packages", "").map((folder) => join(folder, "README.md")),
].filter(existsSync);
const blocks = (page, language) =>
  Array.from(
    readFileSync(page, "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")),
    ([, code]) => code,
  );

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
afterAll(() => rmSync(FOLDER, { recursive: true }));
const PROGRAMS = PAGES.flatMap((page) =>
  blocks(page, "ts").map((code, index) => {
    const path = join(FOLDER, `${page.replace(/\W/g, "-")}-${index}.ts`);
    writeFileSync(path, code);
    return path;
  }),
);

test("the TypeScript examples type-check", () => {
  writeFileSync(
    join(FOLDER, "tsconfig.json"),
    JSON.stringify({ extends: "../tsconfig.json", include: ["*.ts"] }),
  );
  expect(PROGRAMS.length).toBeGreaterThan(10);
  expect(
    execFileSync(process.execPath, ["node_modules/@typescript/native/bin/tsc", "-p", FOLDER], {
      encoding: "utf8",
    }),
  ).toBe("");
});

// A sketch runs on the board, not in Node. The sketch package's tests compile and run those.
const isSketch = (path) => readFileSync(path, "utf8").includes('from "@maestro-servo/sketch";');

test.each([...PROGRAMS, ...inFolder(resolve("examples"), ".ts")].filter((path) => !isSketch(path)))(
  "%s runs, and raises no error on the board",
  async (path) => {
    cli();
    const fake = new FakeMaestro({ settings: { serialMode: "chained" } });
    fake.chain({ model: "micro6", settings: { deviceNumber: 13 } });
    attached.fake = fake;
    vi.stubGlobal("navigator", { serial: new FakeWebSerial(fake), usb: new FakeWebUsb(fake) });
    for (const method of ["log", "table"]) vi.spyOn(console, method).mockImplementation(() => {});
    await import(path);
    expect(fake.errors).toBe(0);
  },
);

// The commands that run until Ctrl-C, need a shell or need Pololu's file have tests of their own.
const SCRIPTS = PAGES.map((page) => [
  page,
  blocks(page, "sh")
    .join("")
    .split("\n")
    .filter((line) => /^(maestroctl|usccmd) (?!ui|simulate|firmware)[^|]*$/.test(line)),
]);

test.each(SCRIPTS.filter(([, lines]) => lines.length > 0))(
  "the commands in %s succeed, in order, on the simulator",
  async (_page, lines) => {
    const { run, usccmd, path } = cli();
    vi.stubEnv("MAESTRO_SIM", "mini24");
    cpSync("examples", path("examples"), { recursive: true });
    process.chdir(path());
    onTestFinished(() => process.chdir(ROOT));
    for (const line of lines) {
      const [program, ...args] = line.split(" ");
      const { status, stderr } = await (program === "usccmd" ? usccmd : run)(args);
      expect(status, `${line}\n${stderr}`).toBe(0);
    }
  },
);

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .trim()
      .replaceAll(" ", "-");
  const prose = readFileSync(page, "utf8").replace(/`[^`\n]+`/g, "code");
  const broken = Array.from(prose.matchAll(/\]\(([^)#]+)(?:#([^)]+))?\)/g)).filter(
    ([, target, anchor]) => {
      const path = join(dirname(page), target);
      return (
        !existsSync(path) ||
        (anchor &&
          !readFileSync(path, "utf8")
            .match(/^#+ .*/gm)
            .map(slug)
            .includes(anchor))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
