/** The exit codes, with the meaning that help and the man pages give them. */
export const EXIT_CODES = {
  0: 'done',
  1: 'the phone or the network refused, or nothing matched',
  2: 'bad usage or bad input; nothing was changed',
  3: 'no phone: no port, no permission, no answer, or the link was lost',
  4: 'the port stayed busy',
  5: 'the SIM is locked or missing',
  6: 'this phone or port cannot do that',
  7: 'partly done; the output says which part',
  8: 'outcome unknown: a message may have gone out',
  130: 'cancelled by SIGINT',
  143: 'cancelled by SIGTERM',
} as const;

export type ExitCode = keyof typeof EXIT_CODES;

export interface ErrorKind {
  readonly exit: ExitCode;
  /** The name that Palm OS gives this error, where it has one. */
  readonly palm: string | null;
  readonly hint: string | null;
}

function kind(exit: ExitCode, palm: string | null = null, hint: string | null = null): ErrorKind {
  return { exit, palm, hint };
}

/** Every error code that a script can meet. An error may bring a more exact hint or Palm name. */
export const ERROR_TABLE = {
  'output-closed': kind(0),

  refused: kind(1, 'telErrCommandFailed', 'Run again with --trace FILE to see the exchange.'),
  'not-allowed': kind(
    1,
    'telErrOperationNotAllowed',
    'The phone or the SIM forbids this in its present state.',
  ),
  'not-found': kind(1, 'telErrEntryNotFound'),
  'invalid-index': kind(
    1,
    'telErrInvalidIndex',
    "Indexes are the phone's own; list the entries to see them.",
  ),
  'invalid-text': kind(1, 'telErrInvalidString', 'Try a shorter or plainer text.'),
  'invalid-number': kind(1, 'telErrInvalidDial', 'Check the number, and try its international form.'),
  'memory-full': kind(1, 'telErrPhoneMemAllocation', 'Delete entries or messages to make room.'),
  'phone-failure': kind(1, 'telErrPhoneMemFailure', 'Restart the phone and try again.'),
  'no-network': kind(1, 'telErrNoNetwork', 'Check the antenna and the coverage, then try again.'),
  'network-timeout': kind(1, 'telErrNetworkTimeOut', 'Try again later.'),
  'network-busy': kind(1, 'telErrCommandFailed', 'Try again later.'),
  'network-refused': kind(
    1,
    'telErrNetworkNotAllowed',
    'Check the credit and the services of the subscription.',
  ),
  'no-smsc': kind(1, 'telErrSettings', "Set the operator's SMS centre with `palm cfg smsc NUMBER`."),
  'line-busy': kind(1, 'telErrSpcLineIsBusy', 'Try again later.'),
  'no-answer': kind(1, 'telErrSpcCallError'),
  'no-carrier': kind(1, 'telErrSpcLineIsReleased'),
  'bad-reply': kind(1, 'telErrPhoneReply', 'Run again with --trace FILE to see the exchange.'),
  'verify-failed': kind(1, 'telErrPhoneReply', 'Run again; if it repeats, --trace FILE shows the exchange.'),
  'line-error': kind(1, 'serErrLineErr', 'Check the cable and the line settings.'),
  'write-failed': kind(1, null, 'Check the free space and the permissions of the folder.'),
  'handler-failed': kind(1),
  declined: kind(1, 'telErrUserCancel'),
  internal: kind(1, 'telErrUnknown', 'This is a bug in palm. PALM_DEBUG=1 shows where it happened.'),

  usage: kind(2, 'telErrInvalidParameter'),
  'bad-input': kind(2, 'telErrInvalidParameter'),
  'bad-number': kind(
    2,
    'telErrPhoneNumber',
    'Use digits and a leading +; spaces, dashes and brackets are fine.',
  ),
  'bad-date': kind(2),
  'bad-zone': kind(2),
  'bad-pdu': kind(2, 'telErrInvalidParameter'),
  ambiguous: kind(2),
  'out-of-range': kind(2),
  'too-large': kind(2, 'telErrBufferSize'),
  'read-failed': kind(2),
  'bad-file': kind(2),
  'newer-format': kind(2, 'telErrVersion', 'Upgrade palm to read this file.'),
  'confirmation-required': kind(2, null, 'Add --yes to go ahead without being asked.'),
  'profile-not-found': kind(2, 'cncErrProfileNotFound', '`palm cnc list` shows the profiles.'),
  'profile-read-only': kind(2, 'cncErrProfileReadOnly'),

  'no-port': kind(3, 'serErrBadPort', 'Find the modem with `palm srm probe`, or try `--port virtual`.'),
  'port-not-found': kind(
    3,
    'serErrBadPort',
    'Check the cable; `palm srm probe` finds the ports that answer.',
  ),
  'port-permission': kind(
    3,
    'serErrBadPort',
    'Join the group that owns the device (often dialout), then log in again.',
  ),
  'no-reply': kind(3, 'telErrResultTimeOut', 'Check the port and the baud rate with `palm srm probe`.'),
  timeout: kind(3, 'telErrResultTimeOut', 'Allow more time with --timeout, or restart the phone.'),
  'link-lost': kind(3, 'telErrPhoneComm', 'Check the cable and the power supply.'),
  'reply-too-long': kind(
    3,
    'telErrBufferSize',
    'This may not be an AT port; check it with `palm srm probe`.',
  ),
  'phone-restarted': kind(3, 'telErrPhoneComm', 'Check the power supply of the modem.'),

  'port-busy': kind(
    4,
    'telErrCommunicationPortAlreadyUsed',
    'Queue for longer with --wait, or stop the holder.',
  ),
  'store-busy': kind(4, 'telErrResultBusyResource', 'Another palm command is at work there; try again.'),

  'pin-required': kind(5, 'telErrSIMPINRequired', 'Set PALM_PIN or give --pin-file.'),
  'pin-wrong': kind(
    5,
    'telErrPassword',
    'Check the code before the next try: a few wrong ones block the SIM.',
  ),
  'pin-withheld': kind(5, 'telErrSIMPINRequired', 'Check the PIN, then run `palm sty unlock` on a terminal.'),
  'puk-required': kind(5, 'telErrSIMPUKRequired', 'Get the PUK from the operator and run `palm sty puk`.'),
  'pin2-required': kind(5, 'telErrSIMPIN2Required', 'Set PALM_PIN2, or run the command on a terminal.'),
  'puk2-required': kind(5, 'telErrSIMPUK2Required', 'Get the PUK2 from the operator.'),
  'phone-locked': kind(
    5,
    'telErrPhoneToSIMPINRequired',
    "This is the phone's own code, not the PIN of the SIM.",
  ),
  'sim-missing': kind(5, 'telErrNoSIMInserted', 'Insert a SIM and restart the phone.'),
  'sim-failure': kind(5, 'telErrSIMFailure', 'Reseat the SIM and restart the phone.'),
  'sim-busy': kind(5, 'telErrSIMBusy', 'The SIM is still starting; try again in a minute.'),

  unsupported: kind(6, 'telErrFeatureNotSupported'),
  'port-unsupported': kind(6, 'serErrNotSupported'),

  partial: kind(7),
  'outcome-unknown': kind(8, 'telErrResultTimeOut', 'Check whether it arrived before you send it again.'),

  cancelled: kind(130, 'telErrUserCancel'),
  terminated: kind(143, 'telErrUserCancel'),
} as const satisfies Record<string, ErrorKind>;

export type ErrorCode = keyof typeof ERROR_TABLE;
