// What kind of line the modem sent.

const FAILURE = /^(ERROR\b|COMMAND NOT SUPPORT|MODEM ERROR:|NA$|TOO MANY PARAMETERS|ABORTED$)/;
/** Some modems put stray bytes or the prompt before it. */
const CODED_FAILURE = /^[^"]*\+CM[ES] ERROR/;
const CALL_RESULT = /^(CONNECT\b|NO CARRIER$|BUSY$|NO ANSWER$|NO DIAL ?TONE$)/;
const CALL_COMMAND = /^AT\s*(D|A$|O\d?$|\+CGDATA=(?!\?)|\+CGANS=1)/i;
const PREFIXED = /^[+^*#%$_!@][A-Z][\w ]*(:|$)/;
const BOOT = /^(RDY|\^SYSSTART.*|START|\+WIND: ?3|\*MRDY: ?1|\+SYSSTART)$/;

const BARE_UNSOLICITED =
  /^(RING|NO CARRIER|BUSY|NO ANSWER|CONNECT\b.*|(NORMAL )?POWER(ED)? DOWN|(SMS|PB) DONE|(Call|SMS) Ready|(VOICE CALL|HANGUP|MISSED_CALL):.*|(UNDER|OVER)-VOLTAGE.*)$/;
const PREFIXED_UNSOLICITED = new RegExp(
  '^(\\+(CMTI?|CDSI?|CBMI?|CRING|CLIP|CCWA|CSS[IU]|CUSD|CIEV|CGEV|CTZ[VE]|C(G|E|5G)?REG|CUSAT(P|END)|' +
    'PBREADY|WIND|QIND|QUSIM|PACSP\\d|Z(USIMR|PASR|DONR|END))|' +
    '\\^(RSSI|HCSQ|MODE|BOOT|DSFLOWRPT|SRVST|SIMST|STIN|ORIG|CONF|CONN|CEND|SMMEMFULL))(:|$)',
);

export function isFailure(line: string): boolean {
  return FAILURE.test(line) || CODED_FAILURE.test(line);
}

/** A call's results end only the commands that make calls; at other times they are news. */
export function isFinal(line: string, command: string): boolean {
  if (line === 'OK' || isFailure(line)) return true;
  // A voice call that is put through ends with OK, whatever else the modem says first.
  if (line.startsWith('CONNECT') && command.endsWith(';')) return false;
  return CALL_COMMAND.test(command) && CALL_RESULT.test(line);
}

/** A read, a test, or an action that takes nothing. */
export function hasNoValues(command: string): boolean {
  return /^[^=]*(=\?)?$/.test(command);
}

export function isBootCode(line: string): boolean {
  return BOOT.test(line);
}

export function hasPrefix(line: string): boolean {
  return PREFIXED.test(line);
}

export function isKnownUnsolicited(line: string): boolean {
  return BARE_UNSOLICITED.test(line) || PREFIXED_UNSOLICITED.test(line) || BOOT.test(line);
}

/** What follows a code that takes two lines (27.005, 3.4.1); null for a code of one line. */
export function secondLineOf(line: string): 'pdu' | 'text' | null {
  if (/^\+(CMT|CDS|CBM):\s*(("[^"]*")?\s*,)?\s*\d+$/.test(line)) return 'pdu';
  return /^\+(CMT|CBM):/.test(line) ? 'text' : null;
}

/** `+CPBR` of `AT+CPBR=1,9`; null for a basic command. */
export function commandName(command: string): string | null {
  return /^AT\s*([+^*#%$_!@]\w+)/i.exec(command)?.[1]?.toUpperCase() ?? null;
}
