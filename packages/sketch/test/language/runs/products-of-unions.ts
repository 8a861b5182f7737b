// A product that is then divided is exact, even if a factor may also be a fraction.
import { input, servo } from "@maestro-servo/sketch";

const level = input(5).read() + 300;
let gain = 0.5;
gain = level;
servo(0).set(1000 + Math.round((gain * level) / 100));
servo(0).set(1000 + Math.round(((level > 300 ? 0.5 : 200) * level) / 100));
