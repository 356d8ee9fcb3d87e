declare module '@lydell/node-pty/requireBinary.js' {
  export function requireBinary(file: 'pty.node'): {
    open(columns: number, rows: number): { master: number; slave: number; pty: string };
  };
}
