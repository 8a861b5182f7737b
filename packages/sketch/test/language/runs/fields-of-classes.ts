// A class's body defines its fields, in order, whatever the object inherits.
import { input, led, servo } from "@maestro-servo/sketch";

const out = servo(0);
const zero = input(5).read();

class Base {
  static SLOW = { ms: 9 };
  static FAST = { ms: 1 };
  first = 5;
  set level(n) {
    out.set(1900 + n);
  }
}

class Part extends Base {
  first;
  early;
  level = 1;
  constructor() {
    super();
    out.set(1000 + (this.first ?? 7));
    this.early = 2;
    this.first = 3;
  }
}

for (const each of Object.values(new Part())) out.set(1000 + each);
led(typeof Part === "function");
led(Part.prototype instanceof Part);

let pace = Base.SLOW;
if (zero === 0) pace = Base.FAST;
led(pace === Base.FAST);
