import {
  checkScript,
  compileScript,
  disassemble,
  formatDiagnostics,
  formatListing,
  OPCODES,
  sourceAt,
} from "@maestro-servo/core/script";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, toHex, vectors } from "#fixtures";
import { encodings } from "#rigs";

const bytes = (source, model = "mini24") =>
  toHex(compileScript(source, { model }).program.bytecode);
const found = (source, model = "mini24") =>
  compileScript(source, { model }).diagnostics.map(
    ({ code, line, column }) => `${code} ${line}:${column}`,
  );

test.each(vectors("compiler"))("$name on a $model", ({ model, source, rejected, ...expected }) => {
  const { program, diagnostics } = compileScript(source, { model });
  if (rejected) {
    expect([program, diagnostics[0].severity]).toEqual([undefined, "error"]);
    return;
  }
  const { bytecode, crc, subroutines } = program;
  expect({
    name: expected.name,
    bytecode: toHex(bytecode),
    crc,
    subroutines,
    listing: formatListing(program),
  }).toEqual(expected);
  expect(compileScript(disassemble(program), { model }).program).toMatchObject({
    bytecode,
    crc,
    subroutines,
  });
  expect(bytes(disassemble(bytecode), model)).toBe(expected.bytecode);
});

describe("differs from Pololu's on purpose", () => {
  test("0xFFFF is -1, with a warning", () => {
    expect([bytes("0xFFFF"), found("0xFFFF")]).toEqual(["01ffff", ["hex-ffff 1:1"]]);
  });

  test("a Micro takes exactly 128 subroutines", () => {
    expect(
      bytes(Array.from({ length: 128 }, (_, n) => `sub s${n} quit`).join("\n"), "micro6"),
    ).toHaveLength(256);
  });

  test("a byte-order mark and a no-break space are white space, and CR ends a comment", () => {
    expect(bytes("\uFEFF1\u00A02 # c\rdup")).toBe("040201020c");
  });

  test("a program that does not fit gives both sizes", () => {
    expect(bytes("dup ".repeat(1024), "micro6")).toHaveLength(2048);
    expect(compileScript("dup ".repeat(1025), { model: "micro6" }).diagnostics[0].message).toMatch(
      /1025 bytes.*1024/,
    );
  });
});

describe("diagnostics", () => {
  test("come all at once, each with its place", () => {
    expect(
      found(
        "begin\n  6000 0 sevro\n  1.5 40000 goto nowhere\n  if pwm\nrepeat endif jump\nsub dup sub a sub A x: X:",
        "micro6",
      ),
    ).toEqual([
      "unknown-word 2:10",
      "bad-number 3:3",
      "number-out-of-range 3:7",
      "unknown-label 3:18",
      "unclosed-block 4:3",
      "unsupported-word 4:6",
      "unmatched-keyword 5:8",
      "internal-opcode 5:14",
      "reserved-name 6:5",
      "duplicate-subroutine 6:19",
      "duplicate-label 6:24",
    ]);
  });

  test("show the line with a caret, and a suggestion", () => {
    const source = "quit\n\t6000 0 sevro # hi";
    expect(
      formatDiagnostics(compileScript(source).diagnostics, source, "a.txt").split("\n"),
    ).toEqual([
      'a.txt:2:9: error unknown-word: "sevro" is not a command, a number or a subroutine. Did you mean "servo"?',
      "  2 | \t6000 0 sevro # hi",
      "    | \t       ^^^^^",
    ]);
  });

  test.each([
    ["multiply", "times"],
    ["wav sub wave", "wave"],
    ["goto mian main:", "main"],
  ])("%s suggests %s", (source, word) => {
    expect(compileScript(source).diagnostics[0].message).toContain(`Did you mean "${word}"?`);
  });
});

test("the source map covers each instruction", () => {
  const { program } = compileScript("1\n 2 plus\ngoto x x:");
  const text = (address) =>
    program.source.slice(sourceAt(program, address).start, sourceAt(program, address).end);
  expect([0, 3, 4, 5].map(text)).toEqual(["1\n 2", "1\n 2", "plus", "goto x"]);
  expect([sourceAt(program, 4), sourceAt(program, 8)]).toEqual([
    { address: 4, line: 2, column: 4, start: 5, end: 9 },
    undefined,
  ]);
});

describe("bad input", () => {
  test.each(Object.entries(encodings("# café, 5 €\n1 2 # é\nplus\n")))(
    "a file in %s compiles as a clean one",
    (_name, file) => {
      expect(bytes(file)).toBe("040201021c");
    },
  );

  test("size and nesting", () => {
    expect(found(" ".repeat(5_000_000))).toEqual(["source-too-large 1:1"]);
    expect(bytes(`${"begin ".repeat(2000)}${"repeat ".repeat(2000)}`)).toHaveLength(12_000);
    expect(found("if ".repeat(1_000_000))).toHaveLength(1001);
    expect(found(`${"if ".repeat(200_000)}${"repeat ".repeat(200_000)}`)).toHaveLength(1001);
    expect(found("constructor __proto__ toString")).toHaveLength(3);
  });

  test.each(["37", "01ff", "0601000000", "070000", "010100", "040101"])(
    "the disassembler refuses %s, which no source gives",
    (hex) => {
      expect(() => disassemble(fromHex(hex))).toThrow(
        expect.objectContaining({ code: "invalid-file" }),
      );
    },
  );

  const word = fc.constantFrom(
    ...OPCODES.filter(({ operand }) => !operand).map(({ name }) => name),
    "f",
    "g",
    "goto a",
    "goto b",
  );
  const number = fc
    .oneof(fc.integer({ min: 0, max: 4 }), fc.integer({ min: -32768, max: 32767 }))
    .map(String);

  test("any text gives diagnostics, never an exception", () => {
    const junk = fc.oneof(
      word,
      number,
      fc.constantFrom(
        "if",
        "else",
        "endif",
        "begin",
        "while",
        "repeat",
        "sub",
        "goto",
        "a:",
        "#",
        "\n",
        "0x",
        "-",
      ),
      fc.string({ unit: "binary" }),
    );
    fc.assert(
      fc.property(
        fc.oneof(
          fc.array(junk, { size: "medium" }).map((words) => words.join(" ")),
          fc.uint8Array(),
        ),
        (source) => {
          const { program, diagnostics } = checkScript(source);
          expect(program === undefined).toBe(
            diagnostics.some(({ severity }) => severity === "error"),
          );
          for (const { line, column } of diagnostics)
            expect(Math.min(line, column)).toBeGreaterThan(0);
        },
      ),
      { seed: 1, numRuns: 3000 },
    );
  });

  test("any program is checked without an error, and disassembles to the same bytes", () => {
    const { block } = fc.letrec((tie) => ({
      block: fc.array(tie("item"), { maxLength: 6 }).map((items) => items.join(" ")),
      item: fc.oneof(
        { maxDepth: 4 },
        word,
        number,
        number,
        fc.tuple(tie("block"), tie("block")).map(([a, b]) => `if ${a} else ${b} endif`),
        fc
          .tuple(tie("block"), tie("block"), tie("block"))
          .map(([a, b, c]) => `begin ${a} while ${b} while ${c} repeat`),
      ),
    }));
    fc.assert(
      fc.property(block, block, block, block, (a, b, c, d) => {
        const { program } = checkScript(`${a} a: ${b} sub f ${c} b: sub g ${d}`);
        expect(compileScript(disassemble(program)).program.crc).toBe(program.crc);
        expect(bytes(disassemble(program.bytecode))).toBe(toHex(program.bytecode));
      }),
      { seed: 2, numRuns: 500 },
    );
  });
});
