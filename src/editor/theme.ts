import type { EditorOptions } from './options';
import type { Shelf } from './saving/shelf';
import { themeNamed } from './canvas/workspace';
import type { Context } from './context';

export type ThemeName = NonNullable<EditorOptions['theme']>;

export function startingTheme({ theme }: EditorOptions, shelf: Shelf | undefined): ThemeName {
  const chosen = theme ?? shelf?.preference('theme');
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

export function switchTheme({ root, model, themeChanged }: Context, shelf: Shelf | undefined): void {
  const name = root.dataset.theme === 'dark' ? 'light' : 'dark';
  root.dataset.theme = name;
  model.workspace.setTheme(themeNamed(name));
  shelf?.setPreference('theme', name);
  themeChanged.emit();
}
