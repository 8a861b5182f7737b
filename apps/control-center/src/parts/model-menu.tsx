import { MODELS, type Model } from "@maestro-servo/web";
import type { JSX } from "preact";
import { Select } from "./controls.tsx";

const NAMES = Object.fromEntries(Object.values(MODELS).map(({ id, name }) => [id, name]));

export function ModelMenu(props: {
  label: string;
  value: Model;
  onCommit(model: Model): void;
}): JSX.Element {
  return <Select<Model> {...props} options={NAMES} />;
}
