// A sketch's own names mean nothing to the compiler, even if they resemble a private name or an array's method.
import { servo } from "@maestro-servo/sketch";

const KEYPAD = { "*": 1100, "#": 1200 };
for (const us of Object.values({ ...KEYPAD })) servo(0).set(us);

const widths = [1300, 1400];
const owner = { slice: () => widths };
owner.slice().reverse();
servo(0).set(widths[0]);
