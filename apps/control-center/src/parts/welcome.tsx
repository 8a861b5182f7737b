import {
  DEFAULT_BAUD_RATE,
  MAX_BAUD_RATE,
  MAX_DEVICE_NUMBER,
  MIN_BAUD_RATE,
} from "@maestro-servo/core/protocol";
import type { Model, WebSerial, WebSerialOptions } from "@maestro-servo/web";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { BrowserNote } from "../help/browser-note.tsx";
import { UnfinishedProbes } from "../probe/unfinished.tsx";
import { openFile } from "../state/files.ts";
import { newProject } from "../state/new-project.ts";
import { AddressNote } from "./address-note.tsx";
import { TaskBanner } from "./banners.tsx";
import { useWorkspace } from "./context.ts";
import { Button, Check, FileButton, NumberField, Setting } from "./controls.tsx";
import { DecodeBox } from "./decode-box.tsx";
import { Examples } from "./examples.tsx";
import { ModelMenu } from "./model-menu.tsx";
import { ProjectList } from "./project-list.tsx";
import { whyNotConnect } from "./why-not-connect.ts";

function SerialCard(): JSX.Element {
  const workspace = useWorkspace();
  const [options, setOptions] = useState<WebSerialOptions>({ baudRate: DEFAULT_BAUD_RATE });
  const [hasGrant, setHasGrant] = useState(false);
  const set = (patch: WebSerialOptions): void => setOptions({ ...options, ...patch });
  useEffect(
    () =>
      void (navigator as { serial?: WebSerial }).serial
        ?.getPorts()
        .then(({ length }) => setHasGrant(length > 0)),
    [],
  );
  return (
    <section class="card">
      <h2>Serial</h2>
      <p>
        {"serial" in navigator
          ? "Moves servos and plays sequences through the Command Port. It cannot change settings or scripts."
          : whyNotConnect(workspace, "serial")}
      </p>
      <details>
        <summary>Options</summary>
        <Check label="CRC" checked={options.crc ?? false} onCommit={(crc) => set({ crc })} />
        <Check
          label="Through an adapter"
          checked={options.anyPort ?? false}
          onCommit={(on) => set({ anyPort: on, detectBaud: on, model: on ? "micro6" : undefined })}
        />
        {options.model && (
          <>
            <ModelMenu
              label="Model on the adapter"
              value={options.model}
              onCommit={(model) => set({ model })}
            />
            <Setting name="Baud rate">
              <NumberField
                label="Baud rate"
                value={options.baudRate}
                min={MIN_BAUD_RATE}
                max={MAX_BAUD_RATE}
                step={1}
                onCommit={(baudRate) => set({ baudRate })}
              />
            </Setting>
            <Setting name="Device number">
              <NumberField
                label="Device number"
                placeholder="any"
                value={options.deviceNumber}
                min={0}
                max={MAX_DEVICE_NUMBER}
                step={1}
                onCommit={(deviceNumber) => set({ deviceNumber })}
              />
            </Setting>
          </>
        )}
      </details>
      <div class="row">
        <Button
          whyNot={whyNotConnect(workspace, "serial")}
          onClick={() => workspace.connection.connectSerial(options, false)}
        >
          Connect over serial
        </Button>
        {hasGrant && (
          <Button
            whyNot={whyNotConnect(workspace, "serial")}
            title="Use the port that you chose before"
            onClick={() => workspace.connection.connectSerial(options, true)}
          >
            Reconnect
          </Button>
        )}
      </div>
    </section>
  );
}

/** A board whose upgrade was cut short answers only as its bootloader. */
function Rescue(): JSX.Element {
  const workspace = useWorkspace();
  const [model, setModel] = useState<Model>("mini12");
  const rescue = async (file: File): Promise<void> =>
    await (await import("../state/firmware.ts")).upgrade(workspace, file, model);
  return (
    <details>
      <summary>If a firmware upgrade was cut short</summary>
      <div class="row">
        <ModelMenu label="Model to upgrade" value={model} onCommit={setModel} />
        <FileButton
          label="Firmware file"
          accept=".pgm"
          whyNot={whyNotConnect(workspace, "serial")}
          onPick={rescue}
        >
          Upgrade from a file (experimental)
        </FileButton>
      </div>
    </details>
  );
}

export function Welcome(): JSX.Element {
  const workspace = useWorkspace();
  const [model, setModel] = useState<Model>("mini12");
  return (
    <main class="welcome">
      <img src="./icon.svg" alt="" width="56" height="56" />
      <h1>Control Center</h1>
      <p class="muted">
        For Pololu Maestro servo controllers. Connecting never moves a servo, and nothing leaves
        this computer.
      </p>
      <BrowserNote />
      <UnfinishedProbes />
      <ProjectList />
      <div class="welcome-cards">
        <section class="card">
          <h2>USB</h2>
          <p>
            {"usb" in navigator
              ? "Everything: servos, settings, sequences and scripts. It works with a new board, in any serial mode."
              : whyNotConnect(workspace, "usb")}
          </p>
          <div class="row">
            <Button
              kind="primary"
              whyNot={whyNotConnect(workspace, "usb")}
              onClick={() => workspace.connection.connectUsb()}
            >
              Connect over USB
            </Button>
          </div>
        </section>
        <SerialCard />
        <section class="card">
          <h2>Simulator</h2>
          <p>
            A board in software, to try things on before anything moves. A project made here goes
            onto a real board later.
          </p>
          <div class="row">
            <ModelMenu label="Simulated model" value={model} onCommit={setModel} />
            <Button
              whyNot={whyNotConnect(workspace)}
              onClick={() => workspace.connection.connectSimulator(model)}
            >
              Simulate
            </Button>
            <Button
              whyNot={whyNotConnect(workspace)}
              title="An empty project, on this simulator"
              onClick={() => newProject(workspace, model)}
            >
              New project
            </Button>
            <FileButton
              label="Settings file"
              whyNot={whyNotConnect(workspace)}
              title="A project or a settings file, on a simulator of its model"
              onPick={(file) => openFile(workspace, file)}
            >
              Open a file
            </FileButton>
          </div>
        </section>
      </div>
      <Examples />
      <TaskBanner />
      <AddressNote />
      <details>
        <summary>Decode the bytes that my program sends</summary>
        <DecodeBox />
      </details>
      <Rescue />
      <p class="muted small">
        maestro-servo is not affiliated with Pololu, and has not yet run on a real board.
      </p>
    </main>
  );
}
