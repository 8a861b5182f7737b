// Fractions are carried through constants, results and choices to whatever rounds them.
import { input, servo } from "@maestro-servo/sketch";

const out = servo(0);
function show(n: number) {
  out.set(2000 + n);
}

const half = (input(5).read() + 7) / 2;
function twice() {
  show(Math.round(half * 2));
  show(half > 3 ? 1 : 0);
}
twice();
twice();

function lerp(from: number, to: number, share: number) {
  return from + (to - from) * share;
}
let steps = 3;
steps += 4;
for (let i = 0; i <= steps; i++) show(Math.round(lerp(900, -900, i / steps)));

let average = 100;
for (let n = -40; n < 40; n += 9) {
  average = Math.round(average * 0.75 + n * 0.25);
  show(average);
  show((n / 4) | 0);
  show(~~(n / -8));
  show(Math.sign(n));
  show(n ** 2 + Math.round((n / 4) ** 3));
  show(Math.floor(n < 0 ? average / 3 : n * 1.5));
  show(Math.ceil([0.5, 0.25][n & 1] * n));
  const before = n / 2;
  const pair = { slow: average / 8, fast: before };
  average++;
  show(Math.round(pair.slow - pair.fast));
}

for (let frame = 0; frame <= 8; frame += 2)
  servo(0).set(1000 + Math.round(100 * Math.min(1, frame / 4, (8 - frame) / 2, frame + 0.5)));
