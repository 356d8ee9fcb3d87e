// Splits what follows "AT" into its commands (V.250, 5.2.1), and runs one.
import { Arguments } from './arguments.ts';
import { syntaxError, type Answer, type CommandForms, type Modem } from './service.ts';
import { requireSim } from './services/sim.ts';

export interface ParsedCommand {
  readonly name: string;
  readonly form: 'run' | 'set' | 'read' | 'test';
  readonly rest: string;
}

const FORMS_BY_SUFFIX: Readonly<Record<string, ParsedCommand['form']>> = {
  '': 'run',
  '=?': 'test',
  '?': 'read',
};
const EXTENDED = /([+^*#%$_][A-Z][A-Z\d]*) *(=\?|\?|=((?:"[^"]*"|[^";])*))? *(?:;|$)/iy;
const DIAL = /(D)(.*)/isy;
const REGISTER = /(S\d+) *(\?|=(\d*));?/iy;
const BASIC = /(&?[A-Z]) *(\d*);?/iy;

export function parseCommandLine(body: string): ParsedCommand[] {
  const commands: ParsedCommand[] = [];
  for (let at = 0; at < body.length;) {
    if (body[at] === ' ') {
      at++;
      continue;
    }
    const pattern = [EXTENDED, DIAL, REGISTER, BASIC].find((each) => {
      each.lastIndex = at;
      return each.test(body);
    });
    if (!pattern) throw syntaxError();
    pattern.lastIndex = at;
    const [whole = '', name = '', suffix = '', values = ''] = pattern.exec(body) ?? [];
    at += whole.length;
    const isBasic = pattern === DIAL || pattern === BASIC;
    const form = isBasic ? 'run' : (FORMS_BY_SUFFIX[suffix] ?? 'set');
    commands.push({ name: name.toUpperCase(), form, rest: isBasic ? suffix.trim() : values });
  }
  return commands;
}

export function runCommand(
  modem: Modem,
  forms: CommandForms | undefined,
  { form, rest }: ParsedCommand,
): Answer {
  if (!forms || (form !== 'test' && !forms[form])) throw syntaxError();
  if (forms.needsSim) requireSim(modem, forms.needsSim);
  if (form === 'run') return forms.run?.(modem, rest);
  if (form === 'read') return forms.read?.(modem);
  if (form === 'set') return forms.set?.(modem, new Arguments(rest));
  return typeof forms.test === 'function' ? forms.test(modem) : forms.test;
}
