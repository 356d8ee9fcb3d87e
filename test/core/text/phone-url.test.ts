import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSmsUrl, parseTelUrl } from '../../../src/core/text/phone-url.ts';

describe('sms: URLs', () => {
  it.each([
    ['sms:+15550101', ['+15550101'], null],
    ['sms:+15550101,+15550102?body=hello%20there', ['+15550101', '+15550102'], 'hello there'],
    ['SMS:%2B15550101?BODY=1+1%3D2%0A%E2%82%AC', ['+15550101'], '1+1=2\n€'],
    ['sms://5550101?x-tag=a&body=a=b?;c#d', ['5550101'], 'a=b?;c#d'],
    ['sms:5550101&body=hi', ['5550101'], 'hi'],
    ['sms:5550101;body=hi', ['5550101'], 'hi'],
    ['sms:5550101?&body=hi', ['5550101'], 'hi'],
    ['sms:555.0101;phone-context=+1?body=', ['5550101'], null],
  ])('%s', (url, numbers, body) => {
    const parsed = parseSmsUrl(url);
    expect([parsed.recipients.map(({ number }) => number), parsed.body]).toEqual([numbers, body]);
  });

  it.each([
    ['sms:?body=hi', 'lacks a number'],
    ['sms:5550101,?body=hi', 'lacks a number'],
    ['sms:5550101?body=a&body=b', 'two bodies'],
    ['sms:5550101?body=fish&chips', 'not NAME=VALUE'],
    ['sms:5550101?body=100%', 'has a %'],
    ['sms:5550101?body=caf%E9', 'UTF-8'],
  ])('%s is refused', (url, reason) => expect(() => parseSmsUrl(url)).toThrow(reason));

  it('gives back any text that was escaped', () =>
    fc.assert(
      fc.property(fc.string({ unit: 'binary', minLength: 1 }), (text) => {
        expect(parseSmsUrl(`sms:1?body=${encodeURIComponent(text)}`).body).toBe(text);
      }),
    ));
});

describe('tel: URLs', () => {
  it.each([
    ['tel:+1.555.0101;EXT=1-2;x-note=a', { number: '+15550101', extension: '12', context: null }],
    ['tel:7042;phone-context=example.com', { number: '7042', extension: null, context: 'example.com' }],
  ])('%s', (url, subscriber) => expect(parseTelUrl(url)).toEqual(subscriber));

  it.each([
    ['tel:', 'lacks a number'],
    ['tel:+15550101;m-route=a', 'cannot honour'],
    ['tel:+15550101;isub=12', 'cannot honour'],
    ['tel:+15550101;ext=1;ext=2', 'twice'],
    ['tel:+15550101;ext=1%0DATH', 'not digits'],
  ])('%s is refused', (url, reason) => expect(() => parseTelUrl(url)).toThrow(reason));
});
