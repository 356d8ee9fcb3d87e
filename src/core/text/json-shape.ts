// Checks the keys of a stored file, so that a damaged one is named and never half understood.
import { badKey, isJsonObject, type DocumentFormat, type JsonObject } from './json-document.ts';

export type Check<T> = (value: unknown, key: string) => T;
export type Shape<T> = { readonly [K in keyof T]-?: Check<T[K]> };

export function check<T>(expected: string, holds: (value: unknown) => boolean): Check<T> {
  return (value, key) => {
    if (holds(value)) return value as T;
    throw badKey(key, expected);
  };
}

export const TEXT = check<string>('a string', (value) => typeof value === 'string');
export const FLAG = check<boolean>('true or false', (value) => typeof value === 'boolean');
export const NUMBER = check<number>('a number', (value) => typeof value === 'number');
export const WHOLE = check<number>('a whole number', Number.isSafeInteger);
export const HEX = check<string>('hex', (value) => typeof value === 'string' && /^[\dA-F]+$/.test(value));
export const TIME = check<string>(
  'a time',
  (value) => typeof value === 'string' && !isNaN(Date.parse(value)),
);

export function among<const T extends string>(choices: readonly T[]): Check<T> {
  return check(`one of ${choices.join(', ')}`, (value) => choices.includes(value as T));
}

export function orNull<T>(inner: Check<T>): Check<T | null> {
  return (value, key) => (value === null ? null : inner(value, key));
}

/** For a key that a file may lack. */
export function orAbsent<T>(inner: Check<T>, fallback: T): Check<T> {
  return (value, key) => (value === undefined ? fallback : inner(value, key));
}

export function listOf<T>(inner: Check<T>, least = 0): Check<T[]> {
  return (value, key) => {
    if (!Array.isArray(value) || value.length < least)
      throw badKey(key, least ? 'a list that is not empty' : 'a list');
    return value.map((item, at) => inner(item, `${key}[${at}]`));
  };
}

function readKeys<T>(shape: Shape<T>, content: JsonObject, prefix: string): T {
  const entries = Object.entries<Check<unknown>>(shape);
  return Object.fromEntries(entries.map(([key, inner]) => [key, inner(content[key], prefix + key)])) as T;
}

export function objectOf<T>(shape: Shape<T>): Check<T> {
  return (value, key) => {
    if (!isJsonObject(value)) throw badKey(key, 'an object');
    return readKeys(shape, value, `${key}.`);
  };
}

/** An object with any keys, whose values are all of one kind. */
export function recordOf<T>(inner: Check<T>): Check<Record<string, T>> {
  return (value, key) => {
    if (!isJsonObject(value)) throw badKey(key, 'an object');
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, inner(item, `${key}.${name}`)]),
    );
  };
}

export function defineFormat<T>(name: string, version: number, shape: Shape<T>): DocumentFormat<T> {
  return { name, version, read: (content) => readKeys(shape, content, '') };
}
