import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, type EditorState, type Text } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Model } from "@maestro-servo/web";
import type { Diagnostic, SourceRange } from "@maestro-servo/web/script";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { scriptLanguage } from "./language.ts";

interface Props {
  model: Model;
  source: string;
  diagnostics: readonly Diagnostic[];
  /** The instruction that the board runs next. */
  current: SourceRange | undefined;
  /** Whether to keep `current` in view. */
  follow: boolean;
  /** A place to move the cursor to. */
  goTo: SourceRange | undefined;
  onChange(source: string): void;
}

/** The editor as it was when its tab was left, so that its cursor and undo history come back. */
let kept: { model: Model; state: EditorState } | undefined;

const marker = new Compartment();
const CURRENT = Decoration.mark({ class: "current-instruction" });

/** By line and column, since the editor's line ends may not be the source's. */
function locate(
  doc: Text,
  { line, column, start, end }: SourceRange,
): { from: number; to: number } {
  const from = Math.min(doc.line(Math.min(line, doc.lines)).from + column - 1, doc.length);
  return { from, to: Math.min(from + end - start, doc.length) };
}

export function Editor({
  model,
  source,
  diagnostics,
  current,
  follow,
  goTo,
  onChange,
}: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const useView = (effect: (view: EditorView) => void, inputs: unknown[]): void =>
    useEffect(() => editor.current && effect(editor.current), inputs);

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: host.current as HTMLDivElement,
      state: kept?.model === model ? kept.state : undefined,
      doc: source,
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        highlightActiveLine(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        scriptLanguage(model),
        marker.of([]),
        placeholder("begin\n  4000 0 servo 500 delay\n  8000 0 servo 500 delay\nrepeat"),
        EditorView.contentAttributes.of({ "aria-label": "Script source" }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && onChange(state.doc.toString()),
        ),
      ],
    });
    editor.current = view;
    return () => {
      kept = { model, state: view.state };
      view.destroy();
    };
  }, [model]);

  // At once rather than after the next paint, by when more may have been typed.
  useLayoutEffect(() => {
    const { state, dispatch } = editor.current as EditorView;
    if (!state.doc.eq(state.toText(source)))
      dispatch({ changes: { from: 0, to: state.doc.length, insert: source } });
  }, [source]);

  useView(
    (view) => {
      view.dispatch(
        setDiagnostics(
          view.state,
          diagnostics.map((entry) => ({
            ...locate(view.state.doc, entry),
            severity: entry.severity,
            message: entry.message,
          })),
        ),
      );
    },
    [diagnostics],
  );

  useView(
    (view) => {
      const place = current && locate(view.state.doc, current);
      const marks = Decoration.set(
        place && place.from < place.to ? CURRENT.range(place.from, place.to) : [],
      );
      view.dispatch({
        effects: [
          marker.reconfigure(EditorView.decorations.of(marks)),
          ...(place && follow ? [EditorView.scrollIntoView(place.from)] : []),
        ],
      });
    },
    [current, follow],
  );

  useView(
    (view) => {
      if (!goTo) return;
      const { from, to } = locate(view.state.doc, goTo);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    },
    [goTo],
  );

  return <div class="editor" ref={host} />;
}
