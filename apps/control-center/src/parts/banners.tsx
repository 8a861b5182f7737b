import type { JSX } from "preact";
import { switchToDualPort } from "../state/actions.ts";
import { isConnecting, reconnectNow } from "../state/connection.ts";
import { applied } from "../state/draft.ts";
import { link, task, whyNoUsb } from "../state/link.ts";
import { Button } from "./controls.tsx";

/** What needs attention before anything else. */
export function Banners(): JSX.Element | null {
  const { isLost, usb, fake } = link.value ?? {};
  if (isLost) {
    return (
      <div class="banner bad" role="alert">
        The board was unplugged or reset. Your edits are kept.{" "}
        {usb || fake ? (
          "Waiting for it to come back…"
        ) : (
          <Button whyNot={isConnecting.value && "Connecting…"} onClick={reconnectNow}>
            Reconnect
          </Button>
        )}
      </div>
    );
  }
  if (task.value) {
    return (
      <div class="banner" role="status">
        {task.value.label} <progress value={task.value.share} />
      </div>
    );
  }
  if (!usb || applied.value.serialMode !== "uart-detect") return null;
  return (
    <div class="banner warn" role="status">
      This board is in its factory serial mode: it sends no pulses until it detects a baud rate on
      RX, and it ignores its Command Port.
      <Button whyNot={whyNoUsb.value} onClick={switchToDualPort}>
        Switch to Dual Port
      </Button>
    </div>
  );
}
