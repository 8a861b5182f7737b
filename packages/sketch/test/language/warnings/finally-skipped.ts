import { led, race, sleep } from "@maestro-servo/sketch";

async function glow() {
  led(true);
  try {
    await sleep(900);
  } finally { // warning finally-skipped at `{`: after the "race"
    led(false);
  }
}

await race(glow, () => sleep(9));
