import type { Context } from '../context';
import { h } from '../ui/dom';
import { Emitter } from '../ui/events';
import { openPopover } from '../ui/popover';
import { watchBackend } from './backend-check';
import { badge, createOverlay, type Mark } from './overlay';
import { spotAt, type Problem, type Spot } from './spots';

/** What the local checks and the backend have found. */
export interface Problems {
  list: Problem[];
  /** Why the backend has no say at the moment. */
  backendNote?: string;
  changed: Emitter;
}

const MOST_MARKS = 300;

function marksOf(context: Context, list: Problem[]): Mark[] {
  const bySpot = new Map<Spot, Problem[]>();
  for (const problem of list.slice(0, MOST_MARKS))
    if (problem.spot) bySpot.set(problem.spot, [...(bySpot.get(problem.spot) ?? []), problem]);
  return [...bySpot].map(([spot, problems]) => {
    const isError = problems[0].severity === 'error';
    const text = problems.map(({ message }) => message).join('\n');
    const explain = (element: Element): unknown =>
      openPopover(context, h('p', 'sb-reason', text), element.getBoundingClientRect());
    return {
      spot,
      className: isError ? 'sb-marked-error' : 'sb-marked-warning',
      draw: badge(isError ? '!' : '?', text, explain),
    };
  });
}

/** Keeps the list of problems, errors first, and their marks on the blocks, up to date. */
export function trackProblems(context: Context): Problems {
  const { model } = context;
  const problems: Problems = { list: [], changed: new Emitter() };
  const mark = createOverlay(model.workspace);
  const refresh = (): void => {
    const local = model.analysis.findings.map((finding): Problem => {
      const top = model.workspace.getBlockById(finding.blockId ?? '');
      return { ...finding, spot: top ? spotAt(top, finding.steps) : undefined };
    });
    problems.list = [...local, ...backend.problems()].sort((a, b) => a.severity.localeCompare(b.severity));
    problems.backendNote = backend.note();
    mark(marksOf(context, problems.list));
    problems.changed.emit();
  };
  const backend = watchBackend(context, refresh);
  model.changed.on(refresh);
  return problems;
}
