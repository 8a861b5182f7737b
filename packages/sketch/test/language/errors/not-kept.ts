import { led } from "@maestro-servo/sketch";

let jams = 0;
class Jam extends Error { // error unsupported at `Error`: can only set its own fields
  count = (jams += 1);
}

const message = 1;
try {
  throw { message: 2 };
} catch ({ message }) { // error unsupported at `{ message }`: does not keep what was thrown
  led(message === 2);
}

if (jams) var late = 1; // error unsupported at `var late = 1;`: "let" or "const"
