import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { inboxPath } from '../../src/core/mail/inbox/folder.ts';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { addApp } from '../support/apps.ts';
import { heldBy, sentBy } from '../support/messages.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

const refs = ({ json }) => json.map(({ ref }) => ref);

describe('palm find', () => {
  it('finds contacts and messages, leaves them unread, and gives refs that open', async () => {
    const phone = await servedPhone();
    const before = await heldBy(phone);
    const found = await phone.palm(['find', '07700', '900102', '--json']);
    expect([found.code, found.stderr, refs(found)]).toEqual([0, '', ['contact:SM:2', 'message:SM:3']]);
    expect(await heldBy(phone)).toEqual(before);
    const [contact, message] = found.json;
    expect((await phone.palm(['open', contact.ref, '--json'])).json.name).toBe(contact.name);
    expect((await phone.palm(['open', message.ref])).stdout).toContain(message.text);
  });

  it('says what it passed over on a phone that would mark it read', async () => {
    const phone = await servedPhone({ quirks: ['no-peek'] });
    const spared = await phone.palm(['find', 'ferry', '--in', 'messages']);
    expect([spared.code, spared.stderr]).toEqual([1, expect.stringContaining('passed over 3 unread SMS')]);
    expect(refs(await phone.palm(['find', 'ferry', '--unread', '--json']))).toEqual(['message:SM:3']);
  });

  it('searches the inbox without a phone, and is exit 7 for a source that fails', async () => {
    await palm(['-p', 'virtual', 'sms', 'receive']);
    const find = (...more) => palm(['find', 'GRUSSE', 'koln', '--json', ...more]);
    const alone = await find();
    expect([alone.code, alone.stderr, refs(alone)]).toEqual([0, '', ['inbox:2']]);
    expect((await palm(['open', 'inbox:2'])).stdout).toContain('Grüße aus Köln');
    const absent = ['-p', path.join(process.env.PALM_HOME, 'absent')];
    const partly = await find(...absent);
    expect([partly.code, refs(partly)]).toEqual([7, ['inbox:2']]);
    expect((await find(...absent, '--in', 'contacts')).code).toBe(3);
    fs.writeFileSync(inboxPath('messages', '0', '1.json'), '{');
    const damaged = await find();
    expect([damaged.code, refs(damaged)]).toEqual([7, ['inbox:2']]);
  });

  it('offers a wrong PIN once', async () => {
    const phone = await servedPhone();
    await phone.edit(SIM, (sim) => void (sim.pinEnabled = true));
    const { code } = await phone.palm(['find', 'ada'], { env: { PALM_PIN: '1111' } });
    expect([code, phone.commands().filter((line) => line.includes('1111')).length]).toEqual([7, 1]);
  });

  it('asks apps, in each form of answer, and opens their hits with goto', async () => {
    await addApp('lines', 'find', `printf 'a:1\\t%s\\nplain\\n' "$PALM_TEXT"`);
    await addApp('list', 'find', `echo '{"matches":[{"ref":7,"name":"Bo","number":"5550100"}]}'`);
    await addApp('objects', 'find', `echo '{"text":"one"}'; echo '{"text":"two"}'`);
    await addApp('fails', 'find', 'echo half; exit 2');
    await addApp('viewer', 'goto', 'echo "$PALM_LAUNCH_CODE $PALM_REF"');
    const { code, stdout, stderr } = await palm(['find', '$(touch x); "']);
    expect(stdout.split('\n')).toEqual([
      'app:lines:a:1\t\t$(touch x); "',
      'app:lines\t\tplain',
      'app:list:7\t5550100\tBo',
      'app:objects\t\tone',
      'app:objects\t\ttwo',
      '',
    ]);
    expect([code, stderr]).toEqual([
      7,
      'palm: could not search the app "fails": it failed with exit code 2\n',
    ]);
    expect((await palm(['open', 'app:viewer:a:1'])).stdout).toBe('goto a:1\n');
  });
});

describe('palm open with a URL', () => {
  const URL = 'sms:+44-7700-900123,5550100,+447700900123?body=1+1%20%E2%82%AC';

  it('sends only with consent, and once to each number', async () => {
    const phone = await servedPhone();
    expect((await phone.palm(['open', URL, '--json'])).error.code).toBe('confirmation-required');
    expect((await phone.palm(['open', URL, '-n'])).stdout).toBe(
      'Would send "1+1 €" to +447700900123 and 5550100, as 2 SMS\n',
    );
    expect((await phone.palm(['open', 'sms:5550100,55x?body=a', '--yes'])).code).toBe(2);
    expect(phone.wire()).toBe('');
    expect((await phone.palm(['open', URL, '--yes'])).code).toBe(0);
    expect(await sentBy(phone)).toMatchObject([
      { number: '+447700900123', text: '1+1 €' },
      { number: '5550100', text: '1+1 €' },
    ]);
  });

  it('is exit 7 when only some recipients were reached', async () => {
    const phone = await servedPhone({ quirks: ['send-fails=1@1'] });
    const { code, lines } = await phone.palm(['open', 'sms:5550100,5550101', '-y', '--json'], {
      input: 'Hi\n',
    });
    expect([code, ...lines.map(({ status }) => status)]).toEqual([7, 'failed', 'sent']);
  });

  it('asks on a terminal before it dials, and never dials a service code', async () => {
    const phone = await servedPhone();
    expect((await phone.palm(['open', 'tel:**21*5550100%23', '--yes'])).code).toBe(2);
    const answer = async (keys) => {
      const terminal = palmOnTerminal(['open', 'tel:+44-7700-900123;ext=12', '-p', phone.port]);
      await terminal.waitFor(/This will call \+447700900123, extension 12\./);
      terminal.type(keys);
      return (await terminal.done).code;
    };
    expect([await answer('\r'), phone.wire()]).toEqual([1, '']);
    expect(await answer('y\r')).toBe(0);
    expect(phone.commands().filter((line) => /^AT(D|\+VTS=\d)/.test(line))).toEqual([
      'ATD+447700900123;',
      'AT+VTS=1',
      'AT+VTS=2',
    ]);
  });
});
