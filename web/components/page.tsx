/** What every page has: a theme, a bar across the top, and data that the command line put into it. */
import '../styles/theme.css';
import '../styles/components.css';
import { effect, signal } from '@preact/signals';
import { type ComponentChildren, render, type VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

export const theme = signal<'light' | 'dark'>(prefersDark.matches ? 'dark' : 'light');
prefersDark.addEventListener('change', ({ matches }) => (theme.value = matches ? 'dark' : 'light'));
effect(() => void (document.documentElement.dataset.theme = theme.value));

/** The value of a variable of the theme, for a canvas, which cannot use CSS. */
export function themeValue(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function embeddedData(): unknown {
  return JSON.parse(document.getElementById('data')?.textContent ?? '');
}

/** Data from a damaged file may not be drawable. The page then says so, rather than staying blank. */
function Guard({ children }: { children: VNode }): VNode {
  const [error] = useErrorBoundary();
  return error ? (
    <p class="problem" role="alert">
      This cannot be shown ({String(error)}). Reload the page.
    </p>
  ) : (
    children
  );
}

export function showPage(title: string, content: VNode): void {
  document.title = `${title} · Tagbus`;
  render(<Guard>{content}</Guard>, document.getElementById('page') as HTMLElement);
}

export function TopBar({ children }: { children?: ComponentChildren }): VNode {
  const other = theme.value === 'dark' ? 'light' : 'dark';
  return (
    <header class="top-bar">
      <span class="brand">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path fill="#3f8fd2" d="M0 1h9v4H0z" />
          <path fill="#e69f00" d="M3.5 6h9v4h-9z" />
          <path fill="#9a7fd1" d="M7 11h9v4H7z" />
        </svg>
        Tagbus
      </span>
      {children}
      <button
        class="quiet"
        aria-label={`Use the ${other} theme`}
        title={`Use the ${other} theme`}
        onClick={() => (theme.value = other)}
      >
        <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
          <path fill-rule="evenodd" d="M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zm0 1.5a5.500 5.500 0 0 1 0 11z" />
        </svg>
      </button>
    </header>
  );
}

export function Card(props: {
  title: string;
  hint?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <section class="card" aria-label={props.title}>
      <div class="card-head">
        <h2>{props.title}</h2>
        <span class="hint grow">{props.hint}</span>
        {props.tools}
      </div>
      {props.children}
    </section>
  );
}
