// Signal, battery, and the indicators that report them: 3GPP TS 27.007, 8.4, 8.5, 8.9, 8.10 and 8.69.
import { defineSection, type Modem, type Service } from '../../service.ts';
import { generation, isRegistered, NETWORK, registrationStatus, signalStrength } from './coverage.ts';

/** `status` is the <bcs> of +CBC. */
export const BATTERY = defineSection('battery', () => ({ status: 0, percent: 85 }));

const EVENT_REPORTING = defineSection('indicators', () => ({ mode: 0, indicators: 0, told: [] as number[] }));

/** How far a reference signal lies below the strength of the whole carrier. */
const RSRP_BELOW_RSSI = 25;

const clamp = (value: number, most: number): number => Math.max(0, Math.min(Math.round(value), most));

function rssi(modem: Modem): number {
  const dbm = signalStrength(modem);
  return dbm === null ? 99 : clamp((dbm + 113) / 2, 31);
}

function extendedQuality(modem: Modem): number[] {
  const dbm = signalStrength(modem);
  if (dbm === null) return [99, 99, 255, 255, 255, 255];
  const rsrp = dbm - RSRP_BELOW_RSSI;
  return {
    2: [clamp(dbm + 111, 63), 0, 255, 255, 255, 255],
    3: [99, 99, clamp(dbm + 115, 96), 37, 255, 255],
    4: [99, 99, 255, 255, 20, clamp(rsrp + 141, 97)],
    5: [99, 99, 255, 255, 255, 255, 65, clamp(rsrp + 157, 126), 77],
  }[generation(modem)];
}

function indicators(modem: Modem): number[] {
  const signal = rssi(modem);
  return [
    clamp(modem.state(BATTERY).percent / 20, 5),
    signal === 99 ? 0 : clamp((signal * 5) / 31, 5),
    Number(isRegistered(modem)),
    Number([5, 7, 10].includes(registrationStatus(modem))),
  ];
}

export function announceIndicators(modem: Modem): void {
  const now = indicators(modem);
  for (const line of modem.lines) {
    const reporting = line.session(EVENT_REPORTING);
    for (const [index, value] of now.entries()) {
      if (reporting.mode > 0 && reporting.indicators > 0 && reporting.told[index] !== value)
        line.announce(`+CIEV: ${index + 1},${value}`);
    }
    reporting.told = now;
  }
}

export const INDICATOR_SERVICE: Service = {
  commands: {
    '+CSQ': {
      run: (modem) => `+CSQ: ${rssi(modem)},${rssi(modem) === 99 ? 99 : 0}`,
      test: '+CSQ: (0-31,99),(0-7,99)',
    },
    '+CESQ': {
      run: (modem) => `+CESQ: ${extendedQuality(modem).join()}`,
      test: '+CESQ: (0-63,99),(0-7,99),(0-96,255),(0-49,255),(0-34,255),(0-97,255)',
    },
    '+CBC': {
      run: (modem) => `+CBC: ${modem.state(BATTERY).status},${modem.state(BATTERY).percent}`,
      test: '+CBC: (0-3),(0-100)',
    },
    '+CIND': {
      read: (modem) => `+CIND: ${indicators(modem).join()}`,
      test: '+CIND: ("battchg",(0-5)),("signal",(0-5)),("service",(0,1)),("roam",(0,1))',
    },
    '+CMER': {
      set(modem, args) {
        for (const unused of [1, 2, 4]) args.int(unused, 0, 0, 0);
        Object.assign(modem.session(EVENT_REPORTING), {
          mode: args.int(0, 0, 3, 0),
          indicators: args.int(3, 0, 2, 0),
          told: indicators(modem),
        });
      },
      read(modem) {
        const reporting = modem.session(EVENT_REPORTING);
        return `+CMER: ${reporting.mode},0,0,${reporting.indicators},0`;
      },
      test: '+CMER: (0-3),(0),(0),(0-2),(0)',
    },
  },
  events: {
    signal(modem, { dbm }: { dbm: number | null }) {
      Object.assign(modem.state(NETWORK), dbm === null ? { hasSignal: false } : { hasSignal: true, dbm });
      announceIndicators(modem);
    },
    battery(modem, change: { status?: number; percent?: number }) {
      Object.assign(modem.state(BATTERY), change);
      announceIndicators(modem);
    },
  },
};
