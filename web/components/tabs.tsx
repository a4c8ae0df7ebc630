import type { VNode } from 'preact';

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly chosen: Name;
  readonly onChoose: (name: Name) => void;
  /** Those that hold a mistake. */
  readonly flagged?: readonly Name[];
}

/** One stop for the Tab key; the arrows move within it. */
export function Tabs<Name extends string>({ label, names, chosen, onChoose, flagged }: TabsProps<Name>): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: names.length - 1, ArrowRight: 1 }[event.key];
    if (step === undefined) return;
    const next = (names.indexOf(chosen) + step) % names.length;
    onChoose(names[next]);
    ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          role="tab"
          aria-selected={name === chosen}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {name}
          {flagged?.includes(name) && (
            <span class="flag" title="There is a mistake here">
              !
            </span>
          )}
        </button>
      ))}
    </div>
  );
}
