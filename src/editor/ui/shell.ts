import blocksStyles from '../../../static/styles/blocks.css';
import controlsStyles from '../../../static/styles/controls.css';
import layoutStyles from '../../../static/styles/layout.css';
import panelsStyles from '../../../static/styles/panels.css';
import themeStyles from '../../../static/styles/theme.css';
import { own } from '../../../language/json';
import { h } from './dom';
import { onAbort } from './events';
import { createNotices, type Notices } from './notices';

/** Gives the integrator's wording for a text, with its `{placeholders}` filled in. */
export type Translate = (text: string, values?: Record<string, string | number>) => string;

/** What exists before there are any blocks. */
export interface Shell {
  root: HTMLElement;
  t: Translate;
  notices: Notices;
  /** Aborts when the editor is disposed of. */
  signal: AbortSignal;
}

export function createShell(
  host: Element,
  wording: Record<string, string> | undefined,
  signal: AbortSignal,
): Shell {
  const t: Translate = (text, values) =>
    (own(wording, text) ?? text).replace(/\{(\w+)\}/g, (whole, name: string) =>
      String(own(values, name) ?? whole),
    );
  const root = h(
    'div',
    'sb-editor',
    h('style', '', themeStyles, controlsStyles, layoutStyles, panelsStyles, blocksStyles),
  );
  host.append(root);
  onAbort(signal, () => root.remove());
  return { root, t, signal, notices: createNotices(root, t, signal) };
}
