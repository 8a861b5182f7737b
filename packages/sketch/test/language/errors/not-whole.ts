import { input } from "@maestro-servo/sketch";

const knob = input(5);
let x = knob.read();

x = x * 0.5; // error not-whole at `x * 0.5`: Math.round()

{
  let y = 1.5;
  y++; // error not-whole at `y++`: builds on its own value
}
