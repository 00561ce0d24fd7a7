import { h, uniqueId, type Child, type Props } from './dom';
import { icon, type IconName } from './icons';

type Action = (event: MouseEvent) => unknown;

export function button(
  label: string,
  onclick: Action,
  { icon: name, ...props }: Props & { icon?: IconName } = {},
): HTMLButtonElement {
  return h(
    'button',
    { type: 'button', class: 'sb-button', onclick, ...props },
    name && icon(name),
    h('span', '', label),
  );
}

export function iconButton(name: IconName, label: string, onclick: Action): HTMLButtonElement {
  return h(
    'button',
    { type: 'button', class: 'sb-icon-button', title: label, 'aria-label': label, onclick },
    icon(name),
  );
}

/** A control under its label, with notes that describe it. */
export function labelled(
  label: string,
  control: HTMLElement,
  ...notes: (HTMLElement | false | '' | undefined)[]
): HTMLElement {
  control.id = uniqueId();
  const shown = notes.filter((note): note is HTMLElement => !!note);
  if (shown.length)
    control.setAttribute('aria-describedby', shown.map((note) => (note.id = uniqueId())).join(' '));
  return h('div', 'sb-field', h('label', { for: control.id }, label), control, ...shown);
}

export function checkbox(
  label: string,
  checked: boolean,
  onchange?: (event: Event) => void,
): [HTMLElement, HTMLInputElement] {
  const input = h('input', { type: 'checkbox', checked, onchange });
  return [h('label', 'sb-check', input, label), input];
}

export function optionElements(options: [label: string, value: string][]): HTMLOptionElement[] {
  return options.map(([label, value]) => h('option', { value }, label));
}

export function note(text: string): HTMLElement {
  return h('p', 'sb-note', text);
}

/** Empty until something is wrong. */
export function complaint(): HTMLElement {
  return h('p', { class: 'sb-complaint', 'aria-live': 'polite' });
}

/** The first cell of each row is its header. */
export function table(label: string, columns: string[], rows: Child[][]): HTMLTableElement {
  const row = (cells: Child[]): HTMLElement =>
    h('tr', '', ...cells.map((cell, index) => (index ? h('td', '', cell) : h('th', { scope: 'row' }, cell))));
  return h(
    'table',
    { class: 'sb-table', 'aria-label': label },
    h('thead', '', h('tr', '', ...columns.map((column) => h('th', { scope: 'col' }, column)))),
    h('tbody', '', ...rows.map(row)),
  );
}

/** Buttons of which one is pressed. */
export function toggle<T extends string>(
  label: string,
  choices: [label: string, value: T][],
  onPick: (value: T) => void,
): HTMLElement {
  const buttons = choices.map(([text, value], index) =>
    button(
      text,
      () => {
        buttons.forEach((other, otherIndex) =>
          other.setAttribute('aria-pressed', String(otherIndex === index)),
        );
        onPick(value);
      },
      { class: '', 'aria-pressed': index === 0 },
    ),
  );
  return h('div', { class: 'sb-toggle', role: 'group', 'aria-label': label }, ...buttons);
}

/** The colour of a category or of a line. */
export function dot(colour: string): HTMLElement {
  const element = h('span', 'sb-dot');
  element.style.background = colour;
  return element;
}

/** Suggestions for the input whose `list` names its id. */
export function datalist(values: string[]): HTMLElement {
  return h('datalist', { id: uniqueId() }, ...values.map((value) => h('option', { value })));
}

export function zoneList(): HTMLElement {
  return datalist(['UTC', ...Intl.supportedValuesOf('timeZone')]);
}
