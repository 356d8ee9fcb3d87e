import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../src/core/text/decode.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const TEXT = 'Zoë,+44 7700 900123\nИван 😀,112\n';

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-8 with two marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['bare UTF-16LE', Buffer.from(TEXT, 'utf16le')],
    ['bare UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ])('reads %s', async (_, bytes) => expect(await decodeText(bytes)).toBe(TEXT));

  it('reads UTF-32 and nothing at all', async () => {
    expect(await decodeText(hex('fffe0000 e9000000'))).toBe('é');
    expect(await decodeText(hex(''))).toBe('');
  });

  it('falls back on Windows-1252, with its own characters at 0x80-0x9f', async () => {
    expect(await decodeText(hex('5a6feb 20 80 35 20 4f 92 4e'))).toBe('Zoë €5 O’N');
  });

  it('takes a named encoding, unless the file has a mark', async () => {
    expect(await decodeText(hex('c8e2e0ed'), 'windows-1251')).toBe('Иван');
    expect(await decodeText(hex('efbbbf c3a9'), 'windows-1251')).toBe('é');
  });

  it.each([
    ['Cyrillic', 'line 2', hex('61 0a c8e2e0ed'), undefined],
    ['Mac Roman', 'neither UTF-8 nor Windows-1252', hex('52656e 8e 65'), undefined],
    ['mixed encodings', 'line 2 is not UTF-8, though', hex('c3a9 0a e9'), undefined],
    ['cut UTF-16', 'cut short', hex('fffe 6100 62'), undefined],
    ['the wrong named encoding', 'line 1 is not utf-8', hex('e9'), 'utf-8'],
    ['an unknown encoding', '"klingon" is not a known', hex('61'), 'klingon'],
  ])('names the cause for %s', async (_, message, bytes, encoding) => {
    await expect(decodeText(bytes, encoding)).rejects.toThrow(message);
  });
});
