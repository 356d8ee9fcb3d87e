// The toolkit over a family whose modem parses the commands, and dials and sends by itself.
import { isRefusal, PalmError } from '../../error.ts';
import { toHex, toUcs2 } from '../../text/ucs2.ts';
import { bareCommand, type ProactiveCommand } from '../../toolkit/command.ts';
import { waitsForHost, type Dialect } from '../../toolkit/dialects.ts';
import { decodeAlpha } from '../../toolkit/text.ts';
import { useCharset } from '../charset-selection.ts';
import { CHARSETS, type Charset } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { ACTIONS } from './actions.ts';
import { CARD_TIMEOUT, type Driver } from './driver.ts';
import { readTextReply } from './text-reply.ts';

const ALPHA_IN_HEX = /^8[012]([\dA-F]{2}){2,}$/i;

export function textDriver(phone: Phone, dialect: Dialect): Driver {
  const { coding, name: family } = dialect;
  const charset = (): Promise<Charset> =>
    coding === 'charset'
      ? useCharset(phone)
      : Promise.resolve(coding === 'alpha' ? CHARSETS.IRA : CHARSETS.UCS2);
  const lacks = (what: string): PalmError =>
    new PalmError('unsupported', `the ${family} toolkit commands cannot ${what}`);

  async function fetch({ command }: ProactiveCommand): Promise<ProactiveCommand | null> {
    const set = await charset();
    // A number such as 8001234567 is no alpha field: the hex forms hold a letter or a zero byte.
    const isAlpha = (field: string): boolean =>
      coding === 'alpha' && ALPHA_IN_HEX.test(field) && /[A-F]|^800[04]/i.test(field);
    const decode = (field: string): string =>
      isAlpha(field) ? decodeAlpha(Buffer.from(field, 'hex')) : set.decode(field);
    const reply = await phone.attempt(`AT${dialect.fetch}=${dialect.codes[command]}`, {
      timeout: CARD_TIMEOUT,
    });
    return reply && readTextReply(dialect, command, reply.rows, decode);
  }

  async function send(template: string, command: ProactiveCommand, item?: number, typed = ''): Promise<void> {
    const isWide = coding === 'alpha' && command.input?.encoding === 'ucs2';
    const text = isWide ? `80${toHex(toUcs2(typed))}FFFF` : typed;
    const literal = (coding === 'ucs2-out' ? CHARSETS.IRA : await charset()).literal(text);
    const hasBody = template.endsWith('{body}');
    if (literal === null || (hasBody && /[\0-\x1f]/.test(text))) throw lacks('carry these characters');
    const values: Record<string, unknown> = {
      code: dialect.codes[command.command],
      item,
      text: literal,
      body: '',
    };
    const line = template.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
    const options = { once: true, timeout: CARD_TIMEOUT, body: hasBody ? text : undefined };
    const reply = await phone.send(line, options);
    // Cinterion tells how a call or a message ended: the command's code, 0 or a cause, and a text.
    const [outcome] = reply.rows;
    if (command.command in ACTIONS && outcome?.int(0) === values.code && outcome?.int(1)) {
      const cause = (await charset()).decode(outcome.text(2) ?? '') || `cause ${outcome.int(1)}`;
      throw new PalmError('refused', `the phone reports a failure: ${cause}`, { device: reply.lines[0] });
    }
  }

  const menu = bareCommand('setup-menu');
  return {
    family,
    carriesOut: true,
    announcesEnd: true,
    enable: async () => void (await phone.attempt(dialect.enable)),
    async requestMenu() {
      const found = await fetch(menu);
      const acknowledgement = dialect.replies.ok?.replace('{code}', String(dialect.codes['setup-menu']));
      // It may have waited for its answer since the modem started.
      if (found && acknowledgement && waitsForHost(dialect, 'setup-menu'))
        await phone.attempt(acknowledgement);
      return found;
    },
    complete: async (command) => (await fetch(command)) ?? command,
    async respond(command, { result, item, input }) {
      const replies = { ...dialect.replies, ...dialect.repliesTo[command.command] };
      const template = replies[result];
      if (template === undefined) throw lacks(`answer "${result}" to ${command.command}`);
      await send(template, command, item, input).catch((error: unknown) => {
        // These modems answer for a text that clears itself, and then refuse a second answer.
        if (command.command !== 'display-text' || !isRefusal(error)) throw error;
      });
    },
    async select(item, help) {
      const template = help ? dialect.selectHelp : dialect.select;
      if (template === null) throw lacks('ask for help');
      await send(template, menu, item);
    },
    envelope: () => Promise.reject(lacks('send events or envelopes')),
    finish: async () => void (dialect.finish && (await phone.attempt(dialect.finish))),
  };
}
