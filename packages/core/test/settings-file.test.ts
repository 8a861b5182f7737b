import {
  defaultSettings,
  diffSettings,
  fitSettings,
  formatSettings,
  parseSettings,
} from "@maestro-servo/core/settings";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { corpus, vectors } from "#fixtures";
import { code, encodings } from "#rigs";

const CLEAN = vectors("configure")[0].readBack.replace('name="pan"', 'name="épaule €"');
const clean = parseSettings(CLEAN).settings;
const tweak = (model, edit) => {
  const settings = defaultSettings(model);
  edit(settings);
  return settings;
};

test.each(vectors("configure"))("$name is written back as Pololu wrote it", ({ readBack }) => {
  const { settings, warnings } = parseSettings(readBack);
  expect([formatSettings(settings), warnings]).toEqual([readBack, []]);
});

test.skipIf(corpus().length === 0)("real files lose nothing", () => {
  const essence = (text) => text.replace(/<!--.*?-->|^\uFEFF|\s+/g, "");
  for (const { bytes, model } of corpus()) {
    const { settings, warnings } = parseSettings(bytes);
    expect([settings.model, warnings]).toEqual([model, []]);
    expect(essence(formatSettings(settings))).toBe(essence(Buffer.from(bytes).toString()));
  }
});

test("the newer frame format is kept", () => {
  const newer =
    '<Sequence name="n" useSpeedAndAcceleration="true">\n      <Frame name="f" duration="5">1 2 3 4 5 6 s 7 7 7 7 7 8 a 9 9 9 9 9 0</Frame>\n    </Sequence>';
  const text = CLEAN.replace("<Sequences>", `<Sequences>\n    ${newer}`);
  expect(parseSettings(text).settings.sequences[0].frames[0]).toMatchObject({
    speeds: [7, 7, 7, 7, 7, 8],
    accelerations: [9, 9, 9, 9, 9, 0],
  });
  expect(formatSettings(parseSettings(text).settings)).toBe(text);
});

test.each(
  Object.entries({
    ...encodings(CLEAN),
    "no white space": CLEAN.replace(/>\s+</g, "><"),
    "other letter case": CLEAN.replace(/<\/?\w+| \w+(?==")|(?<=>)false|"(Servo|Goto)"/g, (text) =>
      text.toUpperCase(),
    ).replace("UART_DETECT", "uart_detect"),
    "a declaration after a blank line": `\n<?xml version="1.0" encoding="utf-16"?>\n${CLEAN}`,
  }),
)("a file with %s reads as a clean one", (_name, file) => {
  expect(parseSettings(file).settings).toEqual(clean);
});

test("names and scripts stay text", () => {
  const text = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.constantFrom("]]>", "<!--", "</Script>", '"/><x a="', "a\r\nb\t", "&amp;", " "),
  );
  fc.assert(
    fc.property(text, text, (name, script) => {
      const settings = tweak("mini12", (s) => {
        s.channels[0].name = name;
        s.script = script;
        s.sequences = [{ name, frames: [{ name, durationMs: 1, targets: Array(12).fill(0) }] }];
      });
      expect(parseSettings(formatSettings(settings)).settings).toEqual(settings);
    }),
    { seed: 3, numRuns: 300 },
  );
});

describe("bad files", () => {
  test.each([
    ['min="3520"', 'min="35 20"', 13, "min must be a whole number"],
    ['max="8000"', 'max=""', 13, "max must be"],
    ['max="8000"', 'max="70000"', 13, "max must be"],
    ['max="8000"', 'max="8000" MAX="1"', 13, "twice"],
    ['mode="Servo"', 'mode="Sevro"', 13, "Servo, ServoMultiplied, Output, Input"],
    [
      "UART_DETECT_BAUD_RATE",
      "USB",
      4,
      "USB_DUAL_PORT, USB_CHAINED, UART_DETECT_BAUD_RATE, UART_FIXED_BAUD_RATE",
    ],
    ["<EnableCrc>false", "<EnableCrc>no", 7, "true or false"],
    ["6050 0", "6050 x", 27, "frame"],
    ["</Channels>", "</Channel>", 24, "not well-formed"],
    ["a &lt; b", "a <b/>", 36, "Write < as &lt;"],
  ])("%s changed to %s is refused at line %i", (from, to, line, cause) => {
    expect(() => parseSettings(CLEAN.replace(from, to))).toThrow(
      expect.objectContaining({
        code: "invalid-file",
        line,
        message: expect.stringContaining(cause),
      }),
    );
  });

  test("a missing value gives its default and a warning, as does an unknown one", () => {
    const { settings, warnings } = parseSettings(CLEAN.replace('home="5208"', 'hom="5208"'));
    expect([settings.channels[0].home, warnings.map(({ code, line }) => [code, line])]).toEqual([
      6000,
      [
        ["missing", 13],
        ["unknown", 13],
      ],
    ]);
  });

  test.each([
    ["", "empty"],
    ["<html/>", "not a Maestro settings file"],
    [" ".repeat(5_000_000), "4 MB"],
    [`<UscSettings>${"<a>".repeat(40)}${"</a>".repeat(40)}</UscSettings>`, "limit of 32"],
    ["<a>".repeat(100_000), "limit of 32"],
    ['<!DOCTYPE a [<!ENTITY x "y">]><UscSettings version="&x;"/>', "entity"],
  ])("refuses file %#", (file, cause) => {
    expect(() => parseSettings(file)).toThrow(cause);
  });

  test("any damage gives settings or a MaestroError", () => {
    fc.assert(
      fc.property(
        fc.nat(CLEAN.length),
        fc.nat(20),
        fc.oneof(
          fc.string({ unit: "binary", maxLength: 3 }),
          fc.constantFrom("<", '"', "99999", "-"),
        ),
        (at, cut, text) => {
          try {
            expect(
              fitSettings(parseSettings(CLEAN.slice(0, at) + text + CLEAN.slice(at + cut)).settings)
                .settings.channels,
            ).toHaveLength(6);
          } catch (error) {
            expect(error.code).toMatch(/^invalid-(file|settings)$/);
          }
        },
      ),
      { seed: 4, numRuns: 2000 },
    );
  });
});

describe("fitting", () => {
  const warned = (settings, options) =>
    fitSettings(settings, options).warnings.map(({ code }) => code);

  test("factory settings are the guide's, and raise no warning", () => {
    expect(defaultSettings("mini12")).toMatchObject({
      serialMode: "uart-detect",
      deviceNumber: 12,
      period: 80000,
      baudRate: 9600,
    });
    expect(defaultSettings("micro6").channels[5]).toMatchObject({
      min: 3968,
      max: 8000,
      neutral: 6000,
      range: 1905,
      homeMode: "off",
    });
    for (const model of ["micro6", "mini24"]) expect(warned(defaultSettings(model))).toEqual([]);
  });

  test("rounding is reported in real units", () => {
    const settings = tweak("mini12", (s) =>
      Object.assign(Object.assign(s, { baudRate: 115200 }).channels[2], {
        name: "jaw",
        min: 4000,
        speed: 885,
      }),
    );
    expect(fitSettings(settings).warnings.map(({ message }) => message)).toEqual([
      "Baud rate: 115200 is stored as 115385.",
      "Channel 2 (jaw) min: 1000 µs is stored as 992 µs.",
      "Channel 2 (jaw) speed: 22125 µs/s (885) is stored as 21600 µs/s (864).",
    ]);
  });

  test.each([
    ["out-of-range", "mini12", (s) => Object.assign(s, { deviceNumber: 200 })],
    [
      "overload",
      "mini24",
      (s) => Object.assign(Object.assign(s, { period: 12000 }).channels[0], { max: 8320 }),
    ],
    [
      "baud-rate",
      "mini12",
      (s) => Object.assign(s, { period: 16000, serialMode: "uart-fixed", baudRate: 200_000 }),
    ],
    ["pulse-range", "micro6", (s) => Object.assign(s, { servoSlot: 78 })],
    ["servo-unavailable", "micro6", (s) => Object.assign(s, { servosAvailable: 5 })],
    ["limits-crossed", "mini12", (s) => Object.assign(s.channels[0], { min: 8064 })],
  ])("warns of %s", (warning, model, edit) => {
    expect([...new Set(warned(tweak(model, edit)))]).toEqual([warning]);
  });

  test("warns that a period does not carry over to the other family", () => {
    expect(warned({ ...defaultSettings("mini12"), period: 40000 }, { model: "micro6" })).toEqual([
      "channel-count",
      "period",
    ]);
  });

  test("home mode ignore becomes off on Micro firmware 1.00 only", () => {
    const settings = tweak("micro6", (s) => Object.assign(s.channels[0], { homeMode: "ignore" }));
    expect(
      ["1.00", "1.01"].map(
        (firmwareVersion) =>
          fitSettings(settings, { firmwareVersion }).settings.channels[0].homeMode,
      ),
    ).toEqual(["off", "ignore"]);
  });

  test.each([
    { max: 16384 },
    { range: 126 },
    { range: 6477 },
    { neutral: 32441 },
    { min: NaN },
    { mode: "sevro" },
  ])("a channel with %j is refused", (values) => {
    expect(() => fitSettings(tweak("mini12", (s) => Object.assign(s.channels[3], values)))).toThrow(
      expect.objectContaining(code("invalid-settings")),
    );
  });

  test("a diff shows that a new period changes real speeds", () => {
    const before = tweak("mini12", (s) => Object.assign(s.channels[0], { speed: 20 }));
    expect(diffSettings(before, { ...before, period: 20000 }).map(({ to }) => to)).toEqual([
      "5 ms",
      "1000 µs/s (20)",
    ]);
  });

  test("a diff is in words and real units", () => {
    const after = tweak("mini12", (s) =>
      Object.assign(Object.assign(s, { serialMode: "dual-port", script: "quit" }).channels[1], {
        homeMode: "goto",
        home: 6000,
        acceleration: 4,
      }),
    );
    expect(
      diffSettings(defaultSettings("mini12"), after).map(
        ({ label, from, to }) => `${label}: ${from} → ${to}`,
      ),
    ).toEqual([
      "Serial mode: uart-detect → dual-port",
      "Channel 1 home: off → 1500 µs",
      "Channel 1 acceleration: unlimited → 1250 µs/s² (4)",
      "Script: empty → 1 line",
    ]);
  });
});
