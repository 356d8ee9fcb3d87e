// The registration: an event when its state or its technology changes.
import { PalmError } from '../../../error.ts';
import {
  DOMAINS,
  leadingDomain,
  parseRegistration,
  readDomains,
  readReportingMode,
  REGISTRATION_COMMANDS,
  type Domain,
  type Registration,
} from '../../../phone/network/registration.ts';
import { Announcing } from '../announcing.ts';
import type { Source, Turn } from '../source.ts';

/** The domains change together, and are announced one after the other. */
const SETTLE_TIME = 50;

/** Mode 2, since only that names the technology. */
function announcing(domain: Domain): Announcing {
  return new Announcing(REGISTRATION_COMMANDS[domain], '2', async (phone) => {
    const mode = await readReportingMode(phone, domain);
    return mode === 0 || mode === 1 ? String(mode) : null;
  });
}

export class NetworkSource implements Source {
  readonly kinds = ['network'] as const;
  readonly needsSim = true;
  private readonly settings = DOMAINS.map(announcing);
  private readonly domains = new Map<Domain, Registration>();
  private told: Registration | null = null;

  listen(turn: Turn): void {
    turn.onLine((line) => {
      const registration = parseRegistration(line);
      if (!registration) return;
      this.domains.set(registration.domain, registration);
      turn.plan('settled', () => Promise.resolve(this.tellChange(turn)), {
        after: SETTLE_TIME,
        urgent: true,
      });
    });
  }

  async setUp(turn: Turn): Promise<void> {
    for (const setting of this.settings) if (!turn.isLending()) await setting.turnOn(turn);
    if (turn.isFresh) await this.read(turn, DOMAINS);
    this.told ??= this.leading();
    if (!this.told) throw new PalmError('unsupported', 'the phone does not report its registration');
  }

  async poll(turn: Turn): Promise<void> {
    await this.read(turn, [...this.domains.keys()]);
    this.tellChange(turn);
  }

  private async read({ phone }: Turn, domains: Domain[]): Promise<void> {
    for (const each of await readDomains(phone, false, domains)) this.domains.set(each.domain, each);
  }

  private leading(): Registration | null {
    return leadingDomain(DOMAINS.flatMap((domain) => this.domains.get(domain) ?? []));
  }

  private tellChange({ tell }: Turn): void {
    const [before, now] = [this.told, this.leading()];
    if (!before || !now) return;
    // Some modems name the technology in replies only.
    const technology = now.technology ?? (now.registered ? before.technology : null);
    this.told = { ...now, technology };
    if (now.state !== before.state || technology !== before.technology)
      tell({ event: 'network', ...this.told });
  }
}
