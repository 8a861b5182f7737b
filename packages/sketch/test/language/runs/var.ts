// `var`, where it means what `let` would.
import { servo } from "@maestro-servo/sketch";

var out = servo(0);
var total = 0;

function add(n: number) {
  var out = 2 * n;
  for (var i = 0; i < 2; i++) total += out;
  for (var i = 0; i < 3; i++) total++;
}

add(3);
add(4);
out.set(1000 + total);
