// model: mini12
import { input, servo, sleep } from "@maestro-servo/sketch";

const out = servo(0);
const knobs = [input(4), input(5)];

const poses: number[][] = [];
function record(n: number) {
  if (poses.length >= 3) return;
  poses.push(knobs.map((knob, i) => 1000 + knob.read() + 10 * n + i));
}
for (let n = 0; n < 5; n++) record(n);
const first = poses.shift();
record(7);
for (const pose of poses) pose.forEach((us) => out.set(us));
out.set(first?.[1] ?? 2000);

// These are filled by their loops, so they are ordinary arrays afterwards.
const samples: number[] = [];
out.off();
for (let i = 0; i < 3; i++) {
  samples.push((i * 5) % 7);
  await sleep(10);
}
out.set(1000 + samples.sort((a, b) => a - b)[1]);

const pair: number[] = [];
while (pair.length < 2) {
  pair.push(knobs[0].read() + 3);
  await sleep(10);
}
out.set(1000 + Math.max(...pair));

const readings: { low: boolean; level: number }[] = [];
for (const knob of knobs) {
  await sleep(10);
  readings.push({ low: knob.isLow(), level: knob.read() + 4 });
}
out.set(1000 + Math.max(...readings.map(({ low, level }) => (low ? level : 0))));
for (const pose of poses) await Promise.all(pose.map(async (us, i) => servo(i).set(us)));

const roots = [];
for (let n = 2; n <= 4; n++) roots.push(Math.round(100 * Math.sqrt(n)));
for (const root of roots) out.set(1000 + root);
