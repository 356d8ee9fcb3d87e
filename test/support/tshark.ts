import { tempFile } from './files.ts';
import { run } from './run.ts';

/** A PDU wrapped as the RP-DATA of 3GPP TS 24.011, in text2pcap's hex dump. */
function packet(hex) {
  const bytes = Buffer.from(hex, 'hex');
  const [centre, tpdu] = [bytes.subarray(0, bytes[0] + 1), bytes.subarray(bytes[0] + 1)];
  const lead = (tpdu[0] & 3) === 1 ? [0, 0, 0, ...centre] : [1, 0, ...centre, 0];
  const dump = Buffer.from([...lead, tpdu.length, ...tpdu]).toString('hex');
  return `0000 ${dump.replace(/../g, '$& ')}\n`;
}

/** What Wireshark makes of each PDU: its `gsm_sms.*` fields by their short names. */
export async function dissect(pdus, fields) {
  const capture = tempFile('sms.pcap');
  await run('text2pcap', ['-q', '-l', '147', tempFile('sms.txt', pdus.map(packet).join('')), capture]);
  const { json } = await run('tshark', [
    ...['-n', '-r', capture, '-T', 'json', '-e', '_ws.malformed'],
    ...['-o', 'uat:user_dlts:"User 0 (DLT=147)","gsm_a_rp","0","","0",""', '-o', 'gsm_sms.reassemble:FALSE'],
    ...fields.flatMap((field) => ['-e', `gsm_sms.${field}`]),
  ]);
  return json.map(({ _source }) =>
    Object.fromEntries(
      Object.entries(_source.layers).map(([name, [value]]) => [name.replace('gsm_sms.', ''), value]),
    ),
  );
}
