// Diagnostics as a whole, and for outsize or random text. Single ones are files: see language-files.test.ts.
import { compileSketch } from "@maestro-servo/sketch/compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generateSketch, seeded } from "./support/generate.ts";
import { IMPORT, many, tryCompile } from "./support/sketches.ts";

test("every mistake is reported, and none twice or for another's sake", () => {
  const { diagnostics } = tryCompile(
    "const a = servo(9);\r\na.set(1);\rlet b = 0.5;\nb++;\nfor (const n of [1, 2]) sleep(n);",
    { model: "micro6" },
  );
  expect(diagnostics.map(({ code, line }) => [code, line])).toEqual([
    ["bad-channel", 1],
    ["not-whole", 4],
    ["missing-await", 5],
  ]);
});

test("a library name that is not imported says how to import it", () => {
  expect(compileSketch("led(true);").diagnostics[0].message).toContain(
    'import { led } from "@maestro-servo/sketch"',
  );
  expect(
    compileSketch('import * as m from "@maestro-servo/sketch"; m.led(true);').diagnostics,
  ).toEqual([]);
});

test.each([
  [
    "program-too-large",
    `function big() { ${many(600, (i) => `servo(${i % 5}).set(${1000 + i});`).join("")} } big(); big();`,
    /holds 1024: \d+ for big\(\)/,
  ],
  [
    "stack-overflow",
    `${many(40, (i) => `let v${i} = 0;`).join("")} while (true) { ${many(40, (i) => `v${i}++;`).join("")} }`,
    /holds 32: 40 for variables \(v0, v1/,
  ],
  [
    "stack-overflow",
    `await all(${many(20, () => "() => sleep(5)")});`,
    /for the 20 tasks on line 1/,
  ],
  [
    "call-stack-overflow",
    `function f12() { led(true); } ${many(12, (i) => `function f${i}() { f${i + 1}(); f${i + 1}(); }`).join("")} f0();`,
    /holds 10: f1\(\) → f2\(\)/,
  ],
])("%s says what takes the room", (code, body, message) => {
  const { diagnostics, memory, program } = tryCompile(body, { model: "micro6" });
  expect(diagnostics).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  expect(Object.values(memory).some(({ used, available }) => used > available)).toBe(true);
  expect([program, tryCompile(body).diagnostics]).toEqual([undefined, []]);
});

test.each([
  ["source-too-large", " ".repeat(400_001)],
  ["source-too-large", " ".repeat(5_000_000)],
  ["too-deep", `let x = 1; x = ${"(".repeat(50_000)}x${")".repeat(50_000)};`],
  ["too-deep", `let x = 1; x = x${" + x".repeat(50_000)};`],
  ["too-complex", `${"async<T>(a=".repeat(40)}1${")".repeat(40)}`],
  ["stack-overflow", many(5000, (i) => `let v${i} = 0; v${i}++;`).join("")],
  ["too-complex", `let x = 0; x++; led(\`${'$\u007b["a", "b", "c"][x]}'.repeat(12)}\` === "");`],
  ["too-deep", `${"{".repeat(400)}${"}".repeat(400)}`],
  [
    "too-deep",
    `function f2000() {} ${many(2000, (i) => `function f${i}() { f${i + 1}(); }`).join("")} f0();`,
  ],
  [
    "too-complex",
    `const a0 = [1]; ${many(40, (i) => `const a${i + 1} = [...a${i}, ...a${i}];`).join("")}`,
  ],
  [
    "too-complex",
    `const a0 = "ab"; ${many(40, (i) => `const a${i + 1} = a${i} + a${i};`).join("")}`,
  ],
  [
    "too-complex",
    `const a = [0.5, 1.5, 2.5]; ${many(30, (i) => `for (const v${i} of a) `).join("")} {}`,
  ],
  [
    "too-complex",
    `{ let n = 0; function f40() { n++; } ${many(40, (i) => `function f${i}() { f${i + 1}(); f${i + 1}(); }`).join("")} f0(); }`,
  ],
])("an outsize sketch gives %s (%#)", (code, body) => {
  expect(tryCompile(body).diagnostics[0]).toMatchObject({
    code,
    message: expect.stringContaining("limit"),
  });
});

function expectSane(source) {
  const { diagnostics, program, source: text } = compileSketch(source, { model: "micro6" });
  expect(
    diagnostics.filter(
      ({ code, line, start, end }) =>
        code === "internal" || !(line >= 1 && start <= end && end <= text.length),
    ),
    text,
  ).toEqual([]);
  expect(program === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
}

test("any text or bytes give diagnostics", () => {
  fc.assert(fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.uint8Array()), expectSane), {
    seed: 1,
    numRuns: 200,
  });
});

test("a sketch with words swapped at random gives diagnostics", { timeout: 3_600_000 }, () => {
  const extra =
    `await async () => {} [] {} "a" 0.5 1e9 Math Math.min Infinity servo sleep all race until random scale play [low,high] [[1]] null undefined Array Promise.all ({x:1}) low.read() knob Mode show return break true ...[1,2] \`x\``.split(
      " ",
    );
  for (let seed = 0; seed < Number(process.env.SKETCH_SEEDS ?? 300); seed++) {
    const random = seeded(seed);
    const one = (items) => items[Math.floor(random() * items.length)];
    const [, ...lines] = generateSketch(seed, {
      unitMs: 100,
      exported: seed % 4 === 0,
      forms: seed % 3 ? 0 : 0.3,
    }).sketch.split("\n");
    const words = lines.join("\n").split(/(\w+)/);
    const atoms = [...words.keys()].filter((index) =>
      /^(\d+|[nfip]\d+|low|knob|show|sleep|work\d+|slowly\d+|(table|list|record|state|optional)\d+|ROWS|STEPS)$/.test(
        words[index],
      ),
    );
    words[one(atoms)] = random() < 0.5 ? one(extra) : words[one(atoms)];
    expectSane(`${IMPORT}\n${words.join("")}`);
  }
});
