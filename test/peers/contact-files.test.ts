// Other people's programs read the files that we write, and we read theirs.
import { expect, it } from 'vitest';
import { tempFile } from '../support/files.ts';
import { palm, requirePeer, run } from '../support/run.ts';

const CONTACTS = [
  ['Zoë "Z" Moss, Jr.; \\ €', '+447700900123'],
  [`Renée ${'Long-Name '.repeat(9)}Fry`, '02079460000p12'],
  ['Two\nlines', '*100#'],
];
const WIDE = [...CONTACTS, [`田中 ${'Ж'.repeat(50)}`, '112']];

async function converted(contacts, name, ...flags) {
  const file = tempFile(name);
  const input = JSON.stringify(contacts.map(([name, number]) => ({ name, number })));
  expect(await palm(['phb', 'convert', '-', '-o', file, ...flags], { input })).toMatchObject({
    code: 0,
    stderr: '',
  });
  return file;
}

it('python3-vobject reads our vCards', async (context) => {
  requirePeer(context, 'python3-vobject', ['/usr/bin/python3', '-c', 'import vobject']);
  const script = `
import json, sys, vobject
cards = vobject.readComponents(open(sys.argv[1], encoding='utf-8', newline='').read(), validate=True)
print(json.dumps([[card.fn.value, card.tel.value] for card in cards]))`;
  expect((await run('/usr/bin/python3', ['-c', script, await converted(WIDE, 'a.vcf')])).json).toEqual(WIDE);
});

it('Palm::Address reads our AddressDB, and we read what it makes of it', async (context) => {
  requirePeer(context, 'libpalm-perl', ['perl', '-MPalm::Address', '-e1']);
  const script = `
use Palm::PDB; use Palm::Address; use JSON::PP; use Encode;
my $pdb = Palm::PDB->new; $pdb->Load($ARGV[0]);
print encode_json([map { [decode('cp1252', $_->{fields}{name}), $_->{fields}{phone1}] } @{$pdb->{records}}]);
my $record = $pdb->append_Record;
$record->{fields} = { firstName => "Ren\\xe9", name => 'Holt', phone2 => '(020) 7946-0001' };
$pdb->Write($ARGV[1]);`;
  const theirs = tempFile('theirs.pdb');
  expect((await run('perl', ['-e', script, await converted(CONTACTS, 'a.pdb'), theirs])).json).toEqual(
    CONTACTS,
  );
  const { entries } = (await palm(['phb', 'convert', theirs])).json.books[0];
  expect(entries.map(({ name, number }) => [name, number])).toEqual([
    ...CONTACTS,
    ['René Holt', '02079460001'],
  ]);
});

it('gammu turns our vCards into a backup that we read', async (context) => {
  requirePeer(context, 'gammu');
  const contacts = [['Zoë Иванова', '+447700900123'], CONTACTS[2]];
  const [config, backup] = [tempFile('gammurc', '[gammu]\nconnection = none\n'), tempFile('a.backup')];
  await run('gammu', ['-c', config, 'convertbackup', await converted(contacts, 'a.vcf'), backup]);
  const { entries } = (await palm(['phb', 'convert', backup])).json.books[0];
  expect(entries.map(({ name, number }) => [name, number])).toEqual(contacts);
});
