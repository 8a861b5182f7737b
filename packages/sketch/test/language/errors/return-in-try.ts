import { sleep } from "@maestro-servo/sketch";

async function jam() {
  await sleep(5);
  throw new Error("jammed"); // error missing-await at `throw new Error("jammed");`: Write "return await"
}

async function careless() {
  try {
    return jam();
  } catch {}
}

async function careful() {
  try {
    return await jam();
  } catch {}
}

await careless();
await careful();
