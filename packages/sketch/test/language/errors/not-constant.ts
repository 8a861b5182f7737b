import { input, scale, servo } from "@maestro-servo/sketch";

const s = servo(0);
const knob = input(5);
let x = knob.read();

x = -x >>> x; // error not-constant at `x`: Write ">>"

await s.moveTo(1500, { ms: 9, ease: x > 1 }); // error not-constant at `x > 1`: "if"

x = scale(x, 0, x, 0, 9); // error not-constant at `x`: Write the formula out

const levels = new Array(x).fill(0); // error not-constant at `x`: "const"

const high = [knob, input(5)].filter((each) => each.isHigh());
x = high[0].read(); // error not-constant at `high`: for…of

const pose = knob.isHigh() ? { us: 1000 } : { us: x }; // error not-constant at `{ us: x }`: choose each value
pose.us++;

const keys = new Set([1, x]); // error not-constant at `[1, x]`: Use an array

x = `level ${x}`.length; // error not-constant at ``level ${x}``: only be joined
