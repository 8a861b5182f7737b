// A variable can be given a fraction or a large number, as long as it does not build on that.
import { input, servo, sleep } from "@maestro-servo/sketch";

const out = servo(0);
const zero = input(5).read();

let least = Infinity;
let gain = 1;
for (let n = zero; n < 4; n++) {
  let turn = n * 37.5 - 50;
  if (turn > 40) turn = 40;
  out.set(1500 + Math.round(turn * gain));
  gain = gain === 1 ? 0.5 : 1;
  least = Math.min(least, 9 - n);
  out.set((n / 2 || 7) * 100 + 1000);
}
out.set(least < 7 ? 1100 : 1900);

let repeats = zero ? Infinity : 2;
let waitMs = 40_000;
while (repeats-- > 0) {
  await sleep(waitMs);
  waitMs = 100;
  out.set(repeats > 0 ? 1100 : 1900);
}

for (let bounce = 140; bounce > 10; bounce *= 0.5) out.set(1200 + bounce);
// JavaScript goes round 11 times here, as ten tenths add up to a little under 1.
for (let share = 0; share < 1; share += 0.1) out.set(1000 + Math.floor(share * 10));
