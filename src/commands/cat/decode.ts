import { argument, defineBody } from '../../cli/command.ts';
import { hexSources } from '../../cli/hex-input.ts';
import { isTerminal, STDIN } from '../../cli/stdio.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import { decodeCommand } from '../../core/toolkit/decode.ts';
import { toolkitEvent } from '../../core/toolkit/event.ts';
import { describeCommand } from './describe.ts';

/** What a modem prints round the commands. */
const MODEM_CHATTER = /^(OK$|AT[+*%]|\+CUSAT[AE]|\*STKE)/i;

export default defineBody({
  description:
    'Needs no phone. With -, reads a command a line from stdin. A line may be as the\n' +
    'modem gave it, such as +CUSATP: "D0...". A bad command is reported, the others\n' +
    'are still shown, and the exit code is 2.',
  arguments: { commands: argument('[hex...]', 'proactive commands in hex, or - for stdin') },
  examples: [
    { about: 'Show one command', command: 'palm cat decode D00E8103012180820281028D03044869' },
    { about: 'As JSON lines', command: 'echo D009810301260382028182 | palm cat decode --json -' },
  ],
  async run(context, { commands }) {
    if (commands.length === 0 && isTerminal(STDIN))
      throw new PalmError('usage', 'give commands in hex, or - to read them from stdin');
    context.stopWhenOutputCloses();
    let exit = 0;
    for await (const { place, hex } of hexSources(context, commands, 'command', MODEM_CHATTER)) {
      try {
        const command = decodeCommand(toolkitEvent(hex)?.proactive?.hex ?? hex.replace(/^"(.*)"$/, '$1'));
        context.out.item(command, context.out.json ? '' : describeCommand(command));
      } catch (error) {
        if (!hasCode(error, 'bad-pdu')) throw error;
        context.out.error(error.within(place));
        exit = error.exit;
      }
    }
    return exit;
  },
});
