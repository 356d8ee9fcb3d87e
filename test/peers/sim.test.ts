import { expect, it } from 'vitest';
import { decodeCommand } from '../../src/core/toolkit/decode.ts';
import { encodeEvent, encodeResponse, encodeSelection } from '../../src/core/toolkit/encode.ts';
import { tempFile } from '../support/files.ts';
import { serveMux } from '../support/mux.ts';
import { gammu } from '../support/peers.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, requirePeer, run } from '../support/run.ts';

/** For each packet, the fields that Wireshark finds, separated by spaces. */
async function dissectAs(protocol, packets, fields) {
  const dump = packets.map((hex) => `0000 ${hex.replace(/../g, '$& ')}\n`).join('');
  const capture = tempFile('packets.pcap');
  await run('text2pcap', ['-q', '-l', '147', tempFile('packets.txt', dump), capture]);
  const { stdout } = await run('tshark', [
    ...['-n', '-r', capture, '-T', 'fields', '-e', '_ws.malformed'],
    ...['-o', `uat:user_dlts:"User 0 (DLT=147)","${protocol}","0","","0",""`],
    ...fields.flatMap((field) => ['-e', `${protocol}.${field}`]),
  ]);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.trim().replace(/\t+/g, ' '));
}

it('gammu and palm use channels at the same time, and gammu finds plain AT afterwards', async (context) => {
  requirePeer(context, 'gammu');
  const phone = await servedPhone();
  const mux = await serveMux(phone, 2);
  const identify = gammu(mux.channels[0], ['identify']);
  const cards = [];
  let finished = false;
  void identify.then(() => (finished = true));
  while (!finished) cards.push(await palm(['card', 'info', '--json', '-p', mux.channels[1].port]));
  const imsi = cards[0].json.imsi;
  expect(cards.map(({ code }) => code)).toEqual(cards.map(() => 0));
  expect((await identify).stdout).toMatch(new RegExp(`SIM IMSI +: ${imsi}`));
  // Data frames of channel 1, then 2, then 1 again.
  expect(phone.wire()).toMatch(/\xf9\x07\xef[^]*\xf9\x0b\xef[^]*\xf9\x07\xef/);
  expect((await mux.stop('SIGINT')).code).toBe(130);
  expect((await gammu(phone, ['getsecuritystatus'])).stdout).toMatch(/Nothing to enter/);
});

it('tshark reads the frames of a whole run', async (context) => {
  requirePeer(context, 'tshark');
  const phone = await servedPhone();
  const mux = await serveMux(phone, 1);
  await palm(['at', 'AT+CSQ', '-p', mux.channels[0].port]);
  await mux.stop();
  const frames = phone.wire().match(/\xf9[^]{4,}?\xf9(?=\xf9|\x1b)/g);
  // Wireshark's captures lead each frame with an empty extension header and a direction.
  const packets = frames.map((frame) => `0000${Buffer.from(frame, 'latin1').toString('hex')}`);
  const fields = [
    'checksum_correct',
    'address.dlciaddress',
    'control.frametype',
    'controlchannel.frametype.command',
    'information_str',
  ];
  const seen = await dissectAs('mux27010', packets, fields);
  // The check is right, the channel, the type of frame, and a control message or the text.
  expect(seen.map((line) => line.replace(/,0x\w+|\p{Cc}/gu, '').replace(/ +/g, ' '))).toEqual([
    '1 0 0x2f',
    '1 1 0x2f',
    '1 0 0xef 0x38',
    '1 1 0xef AT+CMEE?',
    '1 1 0xef AT+CMEE=1',
    '1 1 0xef AT+CSQ',
    '1 1 0x43',
    '1 0 0xef 0x30',
  ]);
});

it('tshark reads terminal responses and envelopes', async (context) => {
  requirePeer(context, 'tshark');
  const input = decodeCommand('D0118103012308820281828D02043F910200FF');
  const packets = [
    encodeResponse(input, { result: 'ok', input: '12345' }),
    encodeResponse(input, { result: 'beyond-capabilities' }),
    encodeSelection(7, false).slice(4),
    encodeEvent({ name: 'language', language: 'de' }).slice(4),
  ];
  const fields = ['cmd_type', 'src_dev', 'dst_dev', 'result', 'text', 'event', 'language'];
  expect(
    await dissectAs(
      'etsi_cat',
      packets,
      fields.map((field) => `comp_tlv.${field}`),
    ),
  ).toEqual(['0x23 0x82 0x81 0x00 12345', '0x23 0x82 0x81 0x30', '0x01 0x81', '0x82 0x81 0x07 de']);
});
