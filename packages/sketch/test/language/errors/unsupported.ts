import { all, input, led, scale, servo } from "@maestro-servo/sketch";

const knob = input(5);
let x = knob.read();

delay(1000); // error unsupported at `delay`: await sleep

x = map(x, 0, 9, 0, 99); // error unsupported at `map`: scale(

{
  const t = new servo(1); // error unsupported at `new servo(1)`: Leave it out
}

function shadow() {
  if (knob.isHigh()) {
    var x = 1; // error unsupported at `var x = 1;`: "let"
  }
  return x;
}

try {
  led(true);
} catch (error) { // error unsupported at `error`: catch { … }
  led(error === 1);
}

while (knob.isHigh()) {
  try {
    break; // error unsupported at `break;`: leave after the "finally"
  } finally {
    led(false);
  }
}

console.log(x); // error unsupported at `console`: led(

setTimeout(() => {}, 1); // error unsupported at `setTimeout`: sleep

await Promise.race([]); // error unsupported at `Promise`: await race(
