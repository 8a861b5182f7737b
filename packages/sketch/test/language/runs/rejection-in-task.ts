// An `await` lets the other tasks run, even if the async function throws at once.
import { all, input, servo } from "@maestro-servo/sketch";

const out = servo(0);

async function check() {
  if (input(5).isLow()) throw new Error("low");
}

async function guard() {
  try {
    await check();
  } catch {
    out.set(1200);
  }
}

await all(guard, () => out.set(1100));
