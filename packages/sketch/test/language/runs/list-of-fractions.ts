// model: mini12
import { input, servo } from "@maestro-servo/sketch";

const zero = input(5).read();
const halves = [];
for (let i = 0; i < 4; i++) {
  halves.push((i + zero) / 2);
  if (halves.length > 2) halves.shift();
}
for (const half of halves) servo(0).set(1000 + Math.round(half * 2));
