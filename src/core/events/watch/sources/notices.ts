// Services whose announcements are whole events by themselves.
import { currentCharset } from '../../../phone/charset-selection.ts';
import type { Charset } from '../../../phone/charset.ts';
import { parseUssd } from '../../../phone/network/ussd-text.ts';
import { parsePacketEvent } from '../../../phone/packet/events.ts';
import { isSetUp } from '../../../toolkit/command.ts';
import { toolkitEvent } from '../../../toolkit/event.ts';
import { Announcing } from '../announcing.ts';
import type { News } from '../event.ts';
import type { Source, Turn } from '../source.ts';

function listenFor(toNews: (line: string) => News | null): (turn: Turn) => void {
  return ({ onLine, tell }) =>
    onLine((line) => {
      const news = toNews(line);
      if (news) tell(news);
    });
}

export function ussdSource(): Source {
  const setting = new Announcing('+CUSD', '1');
  let charset: Charset | undefined;
  return {
    kinds: ['ussd'],
    needsSim: true,
    listen: listenFor((line) => {
      const answer = parseUssd(line, charset);
      return answer && { event: 'ussd', ...answer };
    }),
    async setUp(turn) {
      charset = await currentCharset(turn.phone);
      await setting.turnOn(turn);
    },
  };
}

export function packetSource(): Source {
  const setting = new Announcing('+CGEREP', '1');
  return {
    kinds: ['packet'],
    needsSim: true,
    listen: listenFor((line) => {
      const change = parsePacketEvent(line);
      return change && { event: 'packet', ...change };
    }),
    setUp: (turn) => setting.turnOn(turn),
  };
}

/** Passes on what a modem announces of the toolkit unasked, and leaves the answers to the modem. */
export function overheardToolkitSource(): Source {
  return {
    kinds: ['toolkit'],
    needsSim: true,
    listen: listenFor((line) => {
      const command = toolkitEvent(line)?.proactive;
      return command && !isSetUp(command) ? { event: 'toolkit', ...command, response: null } : null;
    }),
  };
}
