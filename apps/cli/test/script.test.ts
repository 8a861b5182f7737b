import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { vectors } from "#fixtures";
import { cli } from "./run.ts";

const example = (name) => `examples/scripts/${name}`;

describe("the example scripts", () => {
  test.each(readdirSync(example("")))("%s is clean on a Micro", async (name) => {
    expect(await cli().run(`--model micro6 script check --strict ${example(name)}`)).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test("sweep reaches both ends, and runs for an hour", async () => {
    const { json, path } = cli();
    await json(`script run ${example("sweep.txt")} --csv ${path("m.csv")} --svg ${path("m.svg")}`);
    const [header, ...rows] = readFileSync(path("m.csv"), "utf8")
      .trim()
      .split("\n")
      .map((row) => row.split(","));
    const widths = rows.map((row) => Number(row[1]));
    expect([header.slice(0, 2), Math.min(...widths), Math.max(...widths)]).toEqual([
      ["time_ms", "ch0_us"],
      1100,
      1900,
    ]);
    expect(readFileSync(path("m.svg"), "utf8")).toMatch(/^<svg.*stroke="#0072b2".*<\/svg>\n$/s);
    expect(await json(`--sim mini24 script run ${example("sweep.txt")} --for 1h`)).toMatchObject({
      running: true,
      errors: 0,
      timeMs: 3_600_000,
    });
  });

  test.each([
    ["1s", 4600],
    ["3s", 7400],
    ["5s", 4600],
  ])("button has the gate, after %s, at %i", async (time, position) => {
    const presses = ["5=high@2s", "5=low@2.2s", "5=1023@4s", "5=0@4100ms"]
      .map((input) => `--input ${input}`)
      .join(" ");
    expect(
      (await cli().json(`script run ${example("button.txt")} --for ${time} ${presses}`))
        .positions[0],
    ).toBe(position);
  });

  test("show waits at power-up, and plays a scene for the host", async () => {
    const { json, run } = cli();
    expect(await json(`--sim micro6 script run ${example("show.txt")}`)).toMatchObject({
      running: false,
      errors: 0,
      positions: [0, 0, 0, 0, 0, 0],
    });
    expect(
      Math.round(
        (await json(`script run ${example("show.txt")} --call speak --parameter 10`)).stoppedAtMs /
          100,
      ),
    ).toBe(24);
    await run(`--sim micro6 script upload ${example("show.txt")}`);
    expect((await run("--sim micro6 script call greet")).status).toBe(0);
    expect((await json("--sim micro6 status")).positions.slice(0, 2)).toEqual([6000, 5200]);
    expect(await run("--sim micro6 script call look 6000")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("QUIT"),
    });
  });
});

test("field reports 18 and 19: run gives the line and the time of an error", async () => {
  const { run, json, file } = cli();
  expect(
    await json(
      `--sim micro6 script run ${file("a.txt", "begin\n  20000 delay\n  1\nrepeat")} --for 2h`,
    ),
  ).toMatchObject({ running: false, errors: 0x40, line: 2 });
  const { status, stdout, stderr } = await run(
    `script run ${file("b.txt", "led_on\nsub wave\n  return")}`,
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/3 \| {3}return.*0x0080/s),
    expect.stringContaining("falls-into-subroutine"),
  ]);
});

test("compile writes each format, and disassemble reads them back", async () => {
  const { run, json, file, path } = cli();
  const vector = vectors("compiler").find(({ name }) => name === "random 70");
  const source = file("s.txt", vector.source);
  expect((await run(`script compile ${source}`)).stdout).toBe(vector.listing);
  for (const name of ["s.bin", "s.json"]) {
    await run(`script compile ${source} -o ${path(name)}`);
    await run(`script disassemble ${path(name)} -o ${path("back.txt")}`);
    expect((await json(`script compile ${path("back.txt")}`)).bytecode).toBe(vector.bytecode);
  }
  expect(
    await run(`script compile ${file("bad.txt", "sevro")} -o ${path("no.bin")}`),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining("^^^^^") });
  expect(readdirSync(path())).not.toContain("no.bin");
});

test("names stay text in the plot, the table and the terminal", async () => {
  const { run, file, path } = cli();
  const settings = vectors("configure")[0].file.replace('name="pan"', 'name="=&lt;b&gt;,&#x9B;"');
  const { stdout } = await run(
    `script run ${example("sweep.txt")} --settings ${file("s.txt", settings)} --svg ${path("m.svg")} --csv ${path("m.csv")}`,
  );
  expect(readFileSync(path("m.svg"), "utf8")).toContain("0 =&#60;b&#62;,");
  expect(readFileSync(path("m.csv"), "utf8")).toContain('time_ms,"ch0_us =<b>,');
  expect(stdout).toContain("=<b>,\uFFFD");
});

test("step shows the next source line, and start and stop work", async () => {
  const { run, json, file } = cli();
  await run(`--sim mini12 script upload ${file("s.txt", "1 2\nplus\nbegin 100 delay repeat")}`);
  expect((await run("--sim mini12 script step")).stdout).toContain("line 2: plus\nStack: [1 2]");
  expect((await json("--sim mini12 script start --resume")).state).toBe("running");
  await run("--sim mini12 script stop");
  expect((await json("--sim mini12 status")).script.state).toBe("stopped");
});

test("an output never replaces its own input", async () => {
  const { run, file } = cli();
  const source = file("s.txt", "quit");
  expect([
    (await run(`script compile ${source} -o ${source}`)).status,
    (await run(`script run ${source} --csv ${source}`)).status,
    readFileSync(source, "utf8"),
  ]).toEqual([2, 2, "quit"]);
});
