import { exportFrames, importFrames } from "@maestro-servo/core/settings";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodings } from "#rigs";

const FRAMES = [
  { name: "café", durationMs: 500, targets: [6000, 0] },
  { name: "up, up", durationMs: 20, targets: [7000, 4000] },
];
const TSV = "café\t500\t6000\t0\nup, up\t20\t7000\t4000\n";
const CSV = 'Name,Duration (ms),Channel 0,Channel 1\ncafé,500,6000,0\n"up, up",20,7000,4000\n';

test("exports Pololu's rows, and CSV with a header", () => {
  expect([exportFrames(FRAMES), exportFrames(FRAMES, { format: "csv" })]).toEqual([TSV, CSV]);
});

test.each(
  Object.entries({
    TSV,
    CSV,
    ...encodings(CSV),
    semicolons: "name;duration;0;1\ncafé;500;6000,0;0\nup, up;20;7000;4000",
    "Excel's separator line": "sep=;\r\ncafé;500;6000;0\r\nup, up;20;7000;4000",
    "a title and empty rows": `My show,,,\n,,,\n${CSV.toUpperCase().replace("CAFÉ", "café").replace("UP, UP", "up, up")}\n\n,,,\n`,
    "quotes and padding": '"café"," 500 ","6000","0",,\n"up, up","20","7000.0","4000",,',
    "reordered columns":
      'Channel 1,Name,Notes,Channel 0,Duration\n0,café,x,6000,500\n4000,"up, up",,7000,20',
    "channels' own names": "Frame\tTime (ms)\tpan\ttilt\n".concat(TSV),
  }),
)("imports a table with %s", (_name, file) => {
  expect(importFrames(file).frames).toEqual(FRAMES);
});

test.each([
  ["a,500,6000\nb,5x,6000", 2, "duration"],
  ["a,soon,6000", 1, "duration"],
  ["a,500ms,6000us\nb,500,6000", 1, "duration"],
  ["a;500;6.000", 1, "thousands"],
  ["a,500,,6000", 1, "channel 0"],
  ["a,500,-1", 1, "channel 0"],
  ["a,70000,1", 1, "65535"],
  ["name,duration,ch1,ch2\na,1,2,3", 1, "channel 0"],
  ["name,time (s),0\na,1,6000", 1, "seconds"],
  ["name,duration,0\na,1,6,000", 2, "too many"],
])("refuses %j at line %i", (text, line, cause) => {
  expect(() => importFrames(text)).toThrow(
    expect.objectContaining({
      code: "invalid-file",
      line,
      message: expect.stringContaining(cause),
    }),
  );
});

test("pads to a model, and warns of that and of targets that look like µs", () => {
  const { frames, warnings } = importFrames("a\t5\t1500", { model: "micro6" });
  expect([frames[0].targets, warnings.map(({ code }) => code)]).toEqual([
    [1500, 0, 0, 0, 0, 0],
    ["frame-length", "units"],
  ]);
});

test.each(["tsv", "csv"])("in %s, any name comes back whole and is never a formula", (format) => {
  const name = fc.oneof(
    fc.string(),
    fc.constantFrom(
      "=1+1",
      "+a",
      "-2",
      "@x",
      "'=a",
      " =a",
      "\t=a",
      'a"\n=b',
      "a;=b",
      "Duration",
      "1;2;3;4;5;6",
    ),
  );
  fc.assert(
    fc.property(fc.array(name, { minLength: 1 }), (names) => {
      const frames = names.map((name) => ({
        name,
        durationMs: 5,
        targets: [6000, 0],
        ...(format === "csv" && { speeds: [1, 2], accelerations: [3, 4] }),
      }));
      expect(importFrames(exportFrames(frames, { format })).frames).toEqual(frames);
      for (const frame of frames)
        expect(exportFrames([frame], { format }).replace(/^Name.*\n/, "")).not.toMatch(
          /^"?\s*[=+\-@]/,
        );
    }),
    { seed: 6, numRuns: 500 },
  );
});

test("any text gives frames or a MaestroError", () => {
  const piece = fc.oneof(
    fc.constantFrom(",", ";", "\t", "\n", '"', "500", "duration", "ch0", "name"),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { size: "medium" }), (pieces) => {
      try {
        expect(
          importFrames(pieces.join(""))
            .frames.flatMap(({ targets }) => targets)
            .every(Number.isInteger),
        ).toBe(true);
      } catch (error) {
        expect(error.code).toBe("invalid-file");
      }
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test("a row of totals is skipped, and one stray byte spoils only itself", () => {
  const { frames, warnings } = importFrames(`${CSV}Total,520,13000,4000\n`);
  expect([frames, warnings.map(({ line }) => line)]).toEqual([FRAMES, [4]]);
  const damaged = Buffer.concat([Buffer.from("été"), Buffer.of(0xff), Buffer.from(",5,6000")]);
  expect(importFrames(damaged).frames[0].name).toBe("été\uFFFD");
});
