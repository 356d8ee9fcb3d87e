import { defineBody } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { connectionOf } from '../../cli/profile.ts';
import { secretsOf } from '../../cli/secrets.ts';
import {
  checkCentre,
  checkRegistration,
  checkSignal,
  checkSim,
  checkStorage,
  ok,
} from '../../core/phone/checkup.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { identifyIfAble } from '../../core/phone/probe.ts';
import { runSession } from '../../core/phone/session.ts';
import { Chart } from './chart.ts';
import { chooseTarget, explainSilence, openTarget } from './line.ts';

/** The doctor says what it finds now, rather than wait out a SIM that is busy. */
const DEFAULT_TIMEOUT = 5000;

const PHONE_CHECKS = [
  ['sim', checkSim],
  ['registration', checkRegistration],
  ['signal', checkSignal],
  ['smsc', checkCentre],
  ['storage', checkStorage],
] as const;

export default defineBody({
  description:
    'Checks the port, the permission, other holders, the AT reply, the SIM, the\n' +
    'registration, the signal, the SMS centre and the free storage. It changes\n' +
    'nothing, and enters no PIN. With no port or profile it looks for a modem.\n' +
    'The exit code is that of the first thing that is wrong.',
  examples: [
    { about: 'Check the virtual phone', command: 'palm doctor --port virtual' },
    { about: 'Find the modem and check it', command: 'palm doctor', untested: 'needs a modem' },
  ],
  async run(context) {
    const chart = new Chart();
    await examine(context, chart);
    chart.show(context);
    if (chart.failure) throw chart.failure;
  },
});

async function examine(context: Context, chart: Chart): Promise<void> {
  const target = await chooseTarget(context, chart);
  if (target === null) return;
  const { timeout = DEFAULT_TIMEOUT, charset, kind, pinFile } = connectionOf(context);
  const hasPin = secretsOf(context, pinFile).stored('PIN') !== null;
  await context.withProgress('Checking', async (progress) => {
    const port = await openTarget(context, chart, target);
    if (port === null || kind === 'serial') return port?.close();
    const options = { signal: context.signal, progress, timeout, charset, bare: true };
    try {
      await runSession(port, options, (phone) => examinePhone(phone, chart, hasPin));
    } catch (error) {
      await explainSilence(context, chart, target, error);
    }
  });
}

async function examinePhone(phone: Phone, chart: Chart, hasPin: boolean): Promise<void> {
  const { manufacturer, model } = await identifyIfAble(phone);
  chart.note('reply', ok([manufacturer, model].filter(Boolean).join(' ') || 'it answers'));
  for (const [name, check] of PHONE_CHECKS) {
    try {
      chart.note(name, await check(phone, hasPin));
    } catch (error) {
      chart.fail(name, error);
      // The rest needs a SIM, and a phone that still answers.
      if (name === 'sim' || phone.signal.aborted || !phone.channel.hasAnswered) return;
    }
  }
}
