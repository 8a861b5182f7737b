// Each row is a sketch that is refused, a part of the advice, and the sketch that following the advice gives.
// That sketch must compile with no warning, and set servo 0 to the widths that the first one meant.
import { expect, test } from "vitest";
import { StrictMachine } from "./support/machine.ts";
import { tryCompile, widths } from "./support/sketches.ts";

const HEAD = `const s = servo(0), knob = input(5); let x = knob.read();
async function go(us: number, ms = 50) { await sleep(ms); s.set(us); return us; }`;

test.each([
  [
    "const v = x / 512; s.set(1500 + 400 * (0.6 * v + 0.4 * v ** 3));",
    "const square = Math.round((x * x) / 512)",
    "const square = Math.round((x * x) / 512); const cube = Math.round((square * x) / 512); s.set(1500 + (400 * (0.6 * x + 0.4 * cube)) / 512);",
    [1673],
  ],
  [
    "const a = new Uint8Array([x, 9]); s.set(1000 + a.map((n) => n + 1)[0]);",
    "[...items]",
    "const a = new Uint8Array([x, 9]); s.set(1000 + [...a].map((n) => n + 1)[0]);",
    [1045],
  ],
  [
    "let least = Infinity; least = Math.min(least, x); s.set(1000 + least);",
    "Write 32767",
    "let least = 32767; least = Math.min(least, x); s.set(1000 + least);",
    [1300],
  ],
  [
    "const rows = []; if (x && rows.length < 4) rows.push({ us: x }); s.set(1000 + rows[0].us);",
    "declare the array's type",
    "const rows: { us: number }[] = []; if (x && rows.length < 4) rows.push({ us: x }); s.set(1000 + rows[0].us);",
    [1300],
  ],
  [
    "let level = 0; for (let i = 0; i < 40; i++) level += (x - level) * 0.2; s.set(1000 + level);",
    "tenths += Math.round((level * 10 - tenths) * 0.2)",
    "let tenths = 0; for (let i = 0; i < 40; i++) tenths += Math.round((x * 10 - tenths) * 0.2); s.set(1000 + tenths / 10);",
    [1300],
  ],
  [
    "let seconds = 0; while (seconds < 0.45) seconds += 0.1; s.set(1000 + seconds * 100);",
    "Count in tenths",
    "let tenths = 0; while (tenths < 4.5) tenths += 1; s.set(1000 + (tenths / 10) * 100);",
    [1050],
  ],
  [
    "let phase = 0; while (x++ < 303) phase = (phase + 0.5) % 1; s.set(1000 + phase * 100);",
    "Count whole steps",
    "let step = 0; while (x++ < 303) step = (step + 1) % 2; s.set(1000 + step * 0.5 * 100);",
    [1050],
  ],
  [
    "let ms = 1000; ms += 40_000; await sleep(ms - 40_000); s.set(1200);",
    "Count in larger units",
    "let seconds = 1; seconds += 40; await sleep((seconds - 40) * 1000); s.set(1200);",
    [1200],
  ],
  [
    "const seen = new Set(); seen.add(x & 7); if (seen.has(4)) s.set(1200);",
    "new Array(8).fill(false)",
    "const seen = new Array(8).fill(false); seen[x & 7] = true; if (seen[4]) s.set(1200);",
    [1200],
  ],
  [
    "const a = new Float32Array(2); a[1] = x; s.set(1000 + a[0] + a[1]);",
    "new Array(8).fill(0)",
    "const a = new Array(2).fill(0); a[1] = x; s.set(1000 + a[0] + a[1]);",
    [1300],
  ],
  [
    "const p = x ? { us: 1000 + x } : { us: 1000 }; p.us++; s.set(p.us);",
    "choose each value",
    "const p = { us: x ? 1000 + x : 1000 }; p.us++; s.set(p.us);",
    [1301],
  ],
  [
    "let f = () => 1100; f = () => 1200; s.set(f());",
    'top-level "const"',
    "const a = () => 1100, b = () => 1200; let f = a; f = b; s.set(f());",
    [1200],
  ],
  [
    "let on = null; const doors = [{ n: 0 }]; on = doors[0]; on.n++; s.set(1000 + doors[0].n);",
    'Declare it below "doors"',
    "const doors = [{ n: 0 }]; let on = null; on = doors[0]; on.n++; s.set(1000 + doors[0].n);",
    [1001],
  ],
  [
    's.set(1000 + ("n" + x).length);',
    "index an array of them",
    's.set(1000 + ["n0", "n300"][x ? 1 : 0].length);',
    [1004],
  ],
  [
    "try { if (x) throw new Error(); } catch (error) { if (error instanceof Error) s.set(1200); }",
    'keep the cause in a "let"',
    "let isJammed = false; try { if (x) { isJammed = true; throw new Error(); } } catch { if (isJammed) s.set(1200); }",
    [1200],
  ],
  [
    "function f() { try { return 1100; } finally { s.set(1000); } } s.set(f());",
    'leave after the "finally"',
    "function f() { let us = 0; try { us = 1100; } finally { s.set(1000); } return us; } s.set(f());",
    [1000, 1100],
  ],
  [
    "try { await all(async () => { throw new Error(); }, () => sleep(5)); } catch { s.set(1200); }",
    "inside the task",
    "let failed = false; await all(async () => { try { throw new Error(); } catch { failed = true; } }, () => sleep(5)); if (failed) s.set(1200);",
    [1200],
  ],
  [
    "class A { constructor() { if (!x) return; s.set(1200); } } new A();",
    'in an "if"',
    "class A { constructor() { if (x) s.set(1200); } } new A();",
    [1200],
  ],
  [
    "let last = -900; for (let i = 0; i < 4; i++) { if (Date.now() - last > 500) { s.set(1000 + i); last = Date.now(); } await sleep(300); }",
    "run a second task",
    "let ready = true; await race(async () => { for (let i = 0; i < 4; i++) { if (ready) { s.set(1000 + i); ready = false; } await sleep(300); } }, async () => { while (true) { await until(() => !ready); await sleep(500); ready = true; } });",
    [1000, 1002],
  ],
  [
    "let a = 100, b = 900, c = 1000, d = 2000; a++; b++; c++; d++; s.set(scale(x + 1, a, b, c, d));",
    "outLow + ((value - inLow) * (outHigh - outLow)) / (inHigh - inLow)",
    "let a = 100, b = 900, c = 1000, d = 2000; a++; b++; c++; d++; s.set(c + ((x + 1 - a) * (d - c)) / (b - a));",
    [1251],
  ],
  [
    "s.set(1000 + 100 * Math.sin(x & 7));",
    "Array.from(",
    "const SINES = Array.from({ length: 8 }, (_, i) => Math.round(100 * Math.sin(i))); s.set(1000 + SINES[x & 7]);",
    [924],
  ],
  [
    "await sleep(9).then(() => s.set(1200));",
    "Await the call and then go on",
    "await sleep(9); s.set(1200);",
    [1200],
  ],
  [
    "await s.moveTo(1200, { ms: 1, ease: x > 5 });",
    'two moves with "if"',
    "if (x > 5) await s.moveTo(1200, { ms: 1, ease: true }); else await s.moveTo(1200, { ms: 1 });",
    [1200],
  ],
  [
    "x++; s.set(1000 + (x >>> (x & 3)));",
    'Write ">>"',
    "x++; s.set(1000 + (x >> (x & 3)));",
    [1150],
  ],
  [
    "const o = { 300: 1 }; if (x in o) s.set(1200);",
    "object[key] !== undefined",
    "const o = { 300: 1 }; if (o[x] !== undefined) s.set(1200);",
    [1200],
  ],
  [
    "const o = { us: 1100 }; delete o.us; s.set(o.us ?? 1200);",
    "Assign undefined",
    "const o = { us: 1100 }; o.us = undefined; s.set(o.us ?? 1200);",
    [1200],
  ],
  [
    "const o = {}; o.us = 1000 + x; s.set(o.us);",
    "where it is made",
    "const o = { us: 0 }; o.us = 1000 + x; s.set(o.us);",
    [1300],
  ],
  [
    'const { "a": a, ...rest } = { a: 1, b: 1200 }; s.set(rest.b);',
    "a plain name",
    "const { a, ...rest } = { a: 1, b: 1200 }; s.set(rest.b);",
    [1200],
  ],
  [
    "await Promise.race([go(1100), go(1200, 90)]);",
    "await race(a, () => b(1))",
    "await race(() => go(1100), () => go(1200, 90));",
    [1100],
  ],
  [
    "await race(go(1100), () => go(1200, 90));",
    "() => go(1100)",
    "await race(() => go(1100), () => go(1200, 90));",
    [1100],
  ],
  [
    "go(1100, 90); await go(1200);",
    "await Promise.all([a(), b()])",
    "await Promise.all([go(1100, 90), go(1200)]);",
    [1200, 1100],
  ],
  [
    "[1100, 1200].forEach(async (us) => { await go(us, us); });",
    "Promise.all(items.map(",
    "await Promise.all([1100, 1200].map(async (us) => { await go(us, us); }));",
    [1100, 1200],
  ],
  [
    "const [a] = await Promise.all([go(1100), sleep(9)]); s.set(a + 1);",
    'assign to a "let"',
    "let a = 0; async function first() { a = await go(1100); } await Promise.all([first(), sleep(9)]); s.set(a + 1);",
    [1100, 1101],
  ],
  [
    "await Promise.all([await go(1100), go(1200)]);",
    "a line of its own",
    "await go(1100); await Promise.all([go(1200)]);",
    [1100, 1200],
  ],
  [
    "await Promise.all([go(1100), ...[x + 900].map((us) => go(us, 90))]);",
    'in a "const"',
    "const list = [x + 900]; await Promise.all([go(1100), ...list.map((us) => go(us, 90))]);",
    [1100, 1200],
  ],
  [
    "await new Promise((done) => setTimeout(done, 50)); s.set(1200);",
    "await sleep(ms)",
    "await sleep(50); s.set(1200);",
    [1200],
  ],
  [
    "const a = []; while (a.length < 2) if (x) a.push(x); s.set(1000 + Math.max(...a));",
    "new Array(8).fill(0)",
    "const a = new Array(2).fill(0); let count = 0; while (count < 2) a[count++] = x; s.set(1000 + Math.max(...a));",
    [1300],
  ],
  [
    "const a = []; while (x < 302) a.push(x++); s.set(1000 + a[1]);",
    "if (items.length < 8) items.push(n)",
    "const a = []; while (x < 302) if (a.length < 8) a.push(x++); s.set(1000 + a[1]);",
    [1301],
  ],
  [
    "const start = Date.now(); await go(1100, 1200); if (Date.now() - start > 1000) s.set(1200);",
    "(await race(task, () => sleep(1000))) === 1",
    "if ((await race(() => go(1100, 1200), () => sleep(1000))) === 1) s.set(1200);",
    [1200],
  ],
  [
    "Array(2).forEach((_, i) => s.set(1000 + i));",
    ".fill(0)",
    "Array(2).fill(0).forEach((_, i) => s.set(1000 + i));",
    [1000, 1001],
  ],
  [
    "s.set(1000 + [100, 400].filter((n) => n > x)[0]);",
    'with "for…of"',
    "for (const n of [100, 400].filter((n) => n > x)) { s.set(1000 + n); break; }",
    [1400],
  ],
  [
    "s.set(1000 + [x, 9, 70].sort()[1]);",
    "(a, b) => a - b",
    "s.set(1000 + [x, 9, 70].sort((a, b) => a - b)[1]);",
    [1070],
  ],
  [
    "function f(n) { return n ? 2 * f(n - 1) : 1; } s.set(1000 + f(3));",
    "Use a loop",
    "function f(n) { let r = 1; while (n--) r *= 2; return r; } s.set(1000 + f(3));",
    [1008],
  ],
  [
    "function f() { if (x) return 1200; } s.set(f());",
    'Add a "return"',
    "function f() { if (x) return 1200; return 1000; } s.set(f());",
    [1200],
  ],
  [
    "for (let i = 0, f = () => i; i < 2; i++) s.set(1000 + f());",
    "Declare it in the body",
    "for (let i = 0; i < 2; i++) { const f = () => i; s.set(1000 + f()); }",
    [1000, 1001],
  ],
  [
    "const o = { us: 1200, go() { s.set(this.us); } }; await all(o.go);",
    "() => object.method()",
    "const o = { us: 1200, go() { s.set(this.us); } }; await all(() => o.go());",
    [1200],
  ],
  [
    "await until(knob.isLow()); s.set(1200);",
    "until(() => knob.isLow())",
    "await until(() => knob.isLow()); s.set(1200);",
    [1200],
  ],
  [
    "async function two() { if (x) await sleep(9); return [x, 1]; } await all(async () => s.set(1000 + (await two())[0]), () => sleep(5));",
    "await sleep(0)",
    "async function two() { await sleep(0); if (x) await sleep(9); return [x, 1]; } await all(async () => s.set(1000 + (await two())[0]), () => sleep(5));",
    [1300],
  ],
  [
    "if (x) { var us = 1900; } else { var us = 1100; } s.set(us);",
    'Declare it once, with "let"',
    "let us; if (x) { us = 1900; } else { us = 1100; } s.set(us);",
    [1900],
  ],
  [
    "let pose = { us: 1500 }; if (x) pose = { us: 1000 + x }; pose.us += 10; s.set(pose.us);",
    "assign to its properties",
    "const pose = { us: 1500 }; if (x) pose.us = 1000 + x; pose.us += 10; s.set(pose.us);",
    [1310],
  ],
  [
    "let kept = [0, 0]; const scan = () => { const row = [0, 0]; row[1] = x; kept = row; }; scan(); s.set(1000 + kept[1]);",
    "[...row]",
    "let kept = [0, 0]; const scan = () => { const row = [0, 0]; row[1] = x; kept = [...row]; }; scan(); s.set(1000 + kept[1]);",
    [1300],
  ],
  [
    "const pose = { us: 1500, ...(x ? { us: 1900 } : {}) }; s.set(pose.us);",
    "name each property",
    "const pose = { us: x ? 1900 : 1500 }; s.set(pose.us);",
    [1900],
  ],
])("%s is mended by its advice", (refused, advice, followed, expected) => {
  const errors = tryCompile(HEAD + refused, { model: "micro6" }).diagnostics;
  expect(errors).toContainEqual(
    expect.objectContaining({ severity: "error", message: expect.stringContaining(advice) }),
  );
  const { program, diagnostics } = tryCompile(HEAD + followed, { model: "micro6" });
  expect(diagnostics).toEqual([]);
  const input = (channel) => (channel === 5 ? 300 : undefined);
  expect(widths(new StrictMachine(program, { input }).run(5000))).toEqual(expected);
});
