/** What scripts/build-web.js supplies. */
declare module '*.css';

declare module 'bundled:worker' {
  const code: string;
  export default code;
}

declare module 'bundled:scenarios' {
  /** By path under scenarios/. */
  const texts: Record<string, string>;
  export default texts;
}
