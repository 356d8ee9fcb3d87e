import path from 'node:path';

function folder(xdgVariable: string, underHome: string): string {
  const { PALM_HOME, HOME, [xdgVariable]: xdg } = process.env;
  if (PALM_HOME) return path.resolve(PALM_HOME);
  // The XDG specification has relative paths ignored.
  if (xdg && path.isAbsolute(xdg)) return path.join(xdg, 'palm');
  return path.join(HOME || process.getBuiltinModule('node:os').userInfo().homedir, underHome, 'palm');
}

/** Where settings live: preferences, profiles, handlers. */
export function configPath(...names: string[]): string {
  return path.join(folder('XDG_CONFIG_HOME', '.config'), ...names);
}

/** Where the user's own data lives: inbox, outbox, safety backups. */
export function dataPath(...names: string[]): string {
  return path.join(folder('XDG_DATA_HOME', '.local/share'), ...names);
}

/** Where palm's working state lives: the virtual phone, refused PINs. */
export function statePath(...names: string[]): string {
  return path.join(folder('XDG_STATE_HOME', '.local/state'), ...names);
}
