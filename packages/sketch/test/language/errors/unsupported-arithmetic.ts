import { input, random } from "@maestro-servo/sketch";

const knob = input(5);
let x = knob.read();

x += Math.random(); // error not-whole at `x += Math.random()`: Math.round()

x = Math.sqrt(x); // error unsupported at `Math.sqrt(x)`: Array.from

x = 2 ** x; // error unsupported at `2 ** x`: in an array

for (let i = 0, f = () => i; i < 3; i++) x = f(); // error unsupported at `f = () => i`: in the body

for (let i = 0, fs = [() => i]; i < 3; i++) x = fs[0](); // error unsupported at `fs = [() => i]`: in the body

for (let i = 0, o = { get: () => i }; i < 3; i++) x = o.get(); // error unsupported at `o = { get: () => i }`: in the body

const keep = (read: () => number) => () => read();
for (let i = 0, f = keep(() => i); i < 3; i++) x = f(); // error unsupported at `f = keep(() => i)`: in the body
