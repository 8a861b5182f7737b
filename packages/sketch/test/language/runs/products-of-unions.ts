// A product that is then divided is exact, even beside a value that may be a fraction.
// model: mini12
import { input, servo } from "@maestro-servo/sketch";

const level = input(5).read() + 300;
let gain = 0.5;
gain = level;
servo(0).set(1000 + Math.round((gain * level) / 100));
servo(0).set(1000 + Math.round(((level > 300 ? 0.5 : 200) * level) / 100));
servo(0).set(1000 + Math.round((level * 200) / (level > 300 ? 0.5 : 100)));

let count = level;
count++;
servo(0).set(1000 + Math.round((count * 200 + count / 2) / 100));
servo(0).set(count * 200 > count / 2 ? 1100 : 1200);
servo(0).set(1000 + Math.round(gain ** 2 / 100));
