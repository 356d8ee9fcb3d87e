// The command sets that carry the toolkit's own bytes, in hex.
import { hostProfile } from './profile.ts';

export interface HexFamily {
  readonly name: string;
  /** The command whose test form tells that the modem has this set. */
  readonly probe: string;
  /** The code of a command for the host to answer. */
  readonly request: string;
  /** The code of a command that the modem has carried out by itself. */
  readonly notice: string | null;
  readonly end: string | null;
  readonly response: string;
  readonly envelope: string;
  readonly enable: string;
  /** Gives the SIM the terminal profile again, at which it sets its menu up. */
  readonly download: string | null;
  /** The setting that holds the profile after a mode, where there are no standard commands for it. */
  readonly profileSetting: string | null;
  /** Whether the profile counts only if it is set before the radio is on and the PIN is in. */
  readonly enablesFirst: boolean;
}

/** 3GPP TS 27.007, 12.2. */
export const STANDARD: HexFamily = {
  name: 'standard',
  probe: '+CUSATA',
  request: '+CUSATP',
  notice: null,
  end: '+CUSATEND',
  response: '+CUSATT',
  envelope: '+CUSATE',
  enable: 'AT+CUSATA=1',
  download: 'AT+CUSATA=3',
  profileSetting: null,
  enablesFirst: false,
};

export const HEX_FAMILIES: readonly HexFamily[] = [
  STANDARD,
  {
    name: 'ericsson',
    probe: '*STKC',
    request: '*STKI',
    notice: '*STKN',
    end: '*STKEND',
    response: '*STKR',
    envelope: '*STKE',
    enable: `AT*STKC=1,"${hostProfile(true)}"`,
    download: null,
    profileSetting: '*STKC',
    enablesFirst: false,
  },
  {
    name: 'infineon',
    probe: '+XSATK',
    request: '+SATI',
    notice: '+SATN',
    end: null,
    response: '+SATR',
    envelope: '+SATE',
    enable: 'AT+XSATK=1,1',
    download: null,
    profileSetting: null,
    enablesFirst: false,
  },
  {
    name: 'calypso',
    probe: '%SATC',
    request: '%SATI',
    notice: '%SATN',
    end: null,
    response: '%SATR',
    envelope: '%SATE',
    enable: `AT%SATC=1,"${hostProfile(true)}"`,
    download: null,
    profileSetting: '%SATC',
    enablesFirst: true,
  },
];
