// Destructuring in declarations, loops, parameters and assignments.
import { servo } from "@maestro-servo/sketch";

const out = servo(0);
function show(n: number) {
  out.set(2000 + n);
}

const config = { low: 10, range: { from: 1, to: 2 }, list: [3, 4, 5] };
const {
  low,
  high = low + 1,
  range: { to },
  list: [, second, ...others],
} = config;
show(low + high + to + second + others.length);
function move({ by, times = 2 }: { by: number; times?: number }, extra = by) {
  show(by * times + extra);
}
move({ by: 3 });
let [a, b, c = 9] = [1, 2];
move({ by: a, times: b }, c);
[a, b] = [b, a + b];
show(a * 10 + b);
for (const { n, m = 7 } of [{ n: 1 }, { n: 2, m: 3 }]) show(n * m);
function pair(k: number) {
  const twice = k * 2;
  return { k, twice };
}
const { k, twice } = pair(a++);
show(k + twice + pair(a).twice);
function sum(...parts: number[]) {
  return parts.reduce((x, y) => x + y);
}
show(sum(a, ...config.list));
show({ ...config, low: a }.low);

const { first: leading, ...remaining } = { first: 1, second: 20, third: 300 };
servo(0).set(1000 + leading + remaining.third + Object.keys(remaining).length);
