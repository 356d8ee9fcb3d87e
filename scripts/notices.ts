// The licences of the libraries that a bundle holds, which must travel with it.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Metafile } from 'esbuild';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
}

const RULE = '-'.repeat(80);
/** The licence's standard text, for the packages that only name it. */
const APACHE_TEXT = path.resolve(__dirname, '../node_modules/typescript/LICENSE.txt');

/** The folders of the packages that have code in the output. */
export function bundledPackages({ outputs }: Metafile, root: string): string[] {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)].map((folder) => path.resolve(root, folder));
}

export function notice(title: string, text: string): string {
  return `${RULE}\n${title}\n${RULE}\n\n${text.replaceAll('\r\n', '\n').trim()}\n`;
}

export function packageNotice(folder: string): string {
  const manifest = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as Manifest;
  const { name, version, license, author } = manifest;
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(path.join(folder, file), 'utf8'));
  if (texts.length === 0) {
    if (license !== 'Apache-2.0') throw new Error(`${name} is bundled, but holds no licence text`);
    const by = typeof author === 'object' ? author.name : author;
    texts.push(`By ${by ?? `the ${name} authors`}.\n`, readFileSync(APACHE_TEXT, 'utf8'));
  }
  return notice(`${name} ${version}${license ? ` (${license})` : ''}`, texts.join('\n'));
}

export function noticesFile(notices: readonly string[]): string {
  return ['This build of palm holds the following software.\n', ...[...new Set(notices)].sort()].join('\n');
}
