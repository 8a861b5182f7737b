// The project's wiring diagram, to look at, print and save.
import { wiringDiagram } from "@maestro-servo/project";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { Button } from "../../../parts/controls.tsx";
import { Modal } from "../../../parts/modal.tsx";
import "./sound.css";

const TYPE = "image/svg+xml";

function WiringDialog({ svg, onClose }: { svg: string; onClose(): void }): JSX.Element {
  const { host } = useWorkspace();
  const src = `data:${TYPE},${encodeURIComponent(svg)}`;
  // While the dialog is open, printing the page prints this copy alone. See sound.css.
  useEffect(() => {
    const copy = Object.assign(new Image(), { src, className: "wiring-print", alt: "" });
    document.body.append(copy);
    return () => copy.remove();
  }, [src]);
  return (
    <Modal title="Wiring diagram" onClose={onClose}>
      <div class="row">
        <Button onClick={() => print()}>Print</Button>
        <Button onClick={() => host.download("wiring.svg", new Blob([svg], { type: TYPE }))}>
          Save as SVG
        </Button>
      </div>
      <img
        class="wiring-diagram"
        src={src}
        alt="Each part of this project, with its wires to the board's pins. The saved SVG has them as text."
      />
    </Modal>
  );
}

export function WiringPanel(): JSX.Element {
  const { build, project } = useWorkspace();
  const [svg, setSvg] = useState<string>();
  const open = async (): Promise<void> => {
    const built = await build.refresh();
    setSvg(wiringDiagram(project.current.value, built));
  };
  return (
    <section class="card row">
      <Button onClick={open}>Wiring diagram</Button>
      <span class="muted">
        Every part of this project, with its resistors and supplies, to print.
      </span>
      {svg && <WiringDialog svg={svg} onClose={() => setSvg(undefined)} />}
    </section>
  );
}
