/** Image addresses by the name that a template gives between `<<` and `>>`. */
export type Icons = Record<string, string>;

function outline(path: string): string {
  const style = 'fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"';
  return `data:image/svg+xml,${encodeURIComponent(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="${path}" ${style}/></svg>`,
  )}`;
}

const RING = 'M12 2.5a9.5 9.5 0 1 0 .01 0';

export const PLUS_ICON = outline(`${RING}M12 8v8M8 12h8`);
export const MINUS_ICON = outline(`${RING}M8 12h8`);

export const ROW_MENU_ICON = outline(
  'M12 5.5a.5.5 0 1 0 .01 0M12 11.5a.5.5 0 1 0 .01 0M12 17.5a.5.5 0 1 0 .01 0',
);
export const MUTED_ROW_ICON = outline(`${RING}M5.5 18.5l13-13`);

export const BUILT_IN_ICONS: Icons = {
  Chart: outline('M3 4v16h18M7 15l4-5 3 3 6-7'),
  Candle: outline('M8 3v4M8 17v4M5 7h6v10H5zM17 6v3M17 15v3M14 9h6v6h-6z'),
  Clock: outline(`${RING}M12 7v5l3 2`),
  News: outline('M4 5h16v14H4zM8 9h8M8 12h8M8 15h5'),
  Wallet: outline('M3 7h18v12H3zM3 7l13-3v3M16 13h2'),
};
