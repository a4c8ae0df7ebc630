/** How a core tells its width, so that a comparison can show it and set it. */
import { definePlugin, type Plugin, type ResolvedSelection } from '../../kernel/index.js';
import { CORE, type Core } from './core.js';

/** A core whose width is one of its parameters. */
export interface AdjustableWidth {
  /** The parameter that says how many instructions issue in a cycle. */
  readonly parameter: string;
  /** Parameters that keep their proportion to it, such as `buses` or `commit.width`. Those that hold no number stay. */
  readonly proportional?: readonly string[];
  /** Whether each instruction in the core holds a unit, so that it can use more pipelined units than it is wide. */
  readonly holdsUnits?: boolean;
  /** With these settings, why the core could not issue more if its width were raised. */
  obstacleToWidening?(settings: ResolvedSelection): string | undefined;
}

/** A number is a width that no setting changes. */
export type CoreWidth = number | AdjustableWidth;

export interface CorePlugin extends Plugin<Core> {
  /** Without it a comparison shows no width for the core, and cannot set one. */
  readonly width?: CoreWidth;
}

type Parameters = NonNullable<Plugin['parameters']>;
type Needs = NonNullable<Plugin['needs']>;

/** As `definePlugin`, for a core that also declares its width. */
export function defineCore<P extends Parameters, N extends Needs>({
  width,
  ...definition
}: Omit<Plugin<Core, P, N>, 'kind'> & Pick<CorePlugin, 'width'>): Plugin<Core, P, N> & Pick<CorePlugin, 'width'> {
  return { ...definePlugin({ kind: CORE, ...definition }), width };
}
