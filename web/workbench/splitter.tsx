import type { VNode } from 'preact';
import { clamp } from '../components/format.js';

const KEY_PIXELS = 32;
const LEAST_OTHER_PIXELS = 200;

/** A line that is dragged, or moved with the arrows. It sets a CSS variable to its distance from the window's edge. */
export function Splitter({
  label,
  variable,
  edge,
}: {
  label: string;
  variable: string;
  edge: 'left' | 'bottom';
}): VNode {
  const moveTo = (x: number, y: number): void => {
    const [pixels, whole] = edge === 'left' ? [x, innerWidth] : [innerHeight - y, innerHeight];
    document.documentElement.style.setProperty(`--${variable}`, `${clamp(pixels, 0, whole - LEAST_OTHER_PIXELS)}px`);
  };
  return (
    <div
      class={`splitter ${edge}`}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={edge === 'left' ? 'vertical' : 'horizontal'}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && moveTo(event.clientX, event.clientY)
      }
      onKeyDown={(event) => {
        const by = { ArrowLeft: -KEY_PIXELS, ArrowUp: -KEY_PIXELS, ArrowRight: KEY_PIXELS, ArrowDown: KEY_PIXELS }[
          event.key
        ];
        const { left, bottom } = event.currentTarget.getBoundingClientRect();
        if (by !== undefined) moveTo(left + by, bottom + by);
      }}
    />
  );
}
