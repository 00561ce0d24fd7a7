// Files that the build turns into text.

declare module '*.css' {
  const text: string;
  export default text;
}

declare module '*.csv' {
  const text: string;
  export default text;
}

/** The bundled `src/backend/worker.ts`. */
declare module '#worker-source' {
  const text: string;
  export default text;
}
