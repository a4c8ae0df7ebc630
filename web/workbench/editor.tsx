/** A CodeMirror editor, which shows a message's "file:line:column:" at that place. */
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../components/format.js';
import { theme } from '../components/page.js';
import { colouring, LANGUAGES } from './languages.js';

interface EditorProps {
  readonly label: string;
  readonly language: keyof typeof LANGUAGES;
  readonly text: string;
  readonly onChange: (text: string) => void;
  /** The name by which `problems` refers to this text. */
  readonly file: string;
  readonly problems?: string;
  readonly markedLine?: number;
  readonly hint?: string;
}

const look = EditorView.theme({
  '&': { height: '100%', fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55', scrollbarWidth: 'thin' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--dim)', border: 'none' },
  '.cm-lineNumbers': { opacity: '0.75' },
  '.cm-gutter-lint': { width: '14px' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '3px 0 0 2px' },
  '.cm-placeholder': { color: 'var(--dim)' },
  '.cm-tooltip, .cm-panels': { background: 'var(--raised)', color: 'var(--text)', borderColor: 'var(--line)' },
  '.cm-selectionMatch': { background: 'var(--related)' },
  '.marked': { background: 'var(--selected)' },
});

/** Left to itself, Chromium would carry the colour of replaced text over in a style attribute, against the policy. */
const replacing = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: 'input.type' });
    return true;
  },
});

const darkness = new Compartment();
const marking = new Compartment();

function diagnosticsOf(problems: string, file: string, text: Text): Diagnostic[] {
  return problems.split('\n').flatMap((problem) => {
    const match = problem.startsWith(`${file}:`) && /^(\d+):(?:(\d+):)? (.*)/.exec(problem.slice(file.length + 1));
    if (!match) return [];
    const line = text.line(clamp(Number(match[1]), 1, text.lines));
    const column = clamp(Number(match[2] ?? 1) - 1, 0, line.length);
    const length = /^\s*[^\s,]*/.exec(line.text.slice(column))?.[0].length ?? 0;
    return { from: line.from + column, to: line.from + column + length, severity: 'error', message: match[3] };
  });
}

export function Editor(props: EditorProps): VNode {
  const { label, language, text, file, problems = '', markedLine, hint = '' } = props;
  const host = useRef<HTMLDivElement>(null);
  const held = useRef<EditorView | undefined>(undefined);
  const view = (): EditorView => held.current as EditorView;
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror needs no style element, which the page's policy would refuse.
    const root = (host.current as HTMLDivElement).attachShadow({ mode: 'open' });
    // The workbench's own key for Run.
    const editing = defaultKeymap.filter(({ key }) => key !== 'Mod-Enter');
    const extensions = [
      ...[lineNumbers(), lintGutter(), history(), highlightSelectionMatches(), placeholder(hint)],
      ...[LANGUAGES[language], colouring, look, replacing, darkness.of([]), marking.of([]), EditorState.tabSize.of(8)],
      keymap.of([...editing, ...historyKeymap, ...searchKeymap, ...lintKeymap.slice(0, 1), indentWithTab]),
      language === 'yaml' ? EditorView.lineWrapping : [],
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged && state.doc.toString() !== latest.current.text) latest.current.onChange(state.doc.toString());
      }),
    ];
    held.current = new EditorView({ root, parent: root, doc: text, extensions });
    return () => view().destroy();
  }, []);
  useLayoutEffect(() => {
    const { doc } = view().state;
    if (doc.toString() !== text) view().dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  }, [text]);
  useLayoutEffect(
    () => view().dispatch(setDiagnostics(view().state, diagnosticsOf(problems, file, view().state.doc))),
    [problems, file],
  );
  useLayoutEffect(
    () => view().dispatch({ effects: darkness.reconfigure(EditorView.darkTheme.of(theme.value === 'dark')) }),
    [theme.value],
  );
  useLayoutEffect(() => {
    const { doc } = view().state;
    if (markedLine === undefined || markedLine > doc.lines)
      return view().dispatch({ effects: marking.reconfigure([]) });
    const { from } = doc.line(markedLine);
    const mark = EditorView.decorations.of(Decoration.set(Decoration.line({ class: 'marked' }).range(from)));
    view().dispatch({ effects: [marking.reconfigure(mark), EditorView.scrollIntoView(from, { yMargin: 60 })] });
  }, [markedLine, markedLine && text]);
  return <div class="editor" ref={host} />;
}
