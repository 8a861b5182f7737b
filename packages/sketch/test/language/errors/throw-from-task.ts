import { all, sleep } from "@maestro-servo/sketch";

async function jam() {
  await sleep(5);
  throw new Error("jammed"); // error unsupported at `throw new Error("jammed");`: inside the task
}

try {
  await all(jam, jam);
} catch {}
