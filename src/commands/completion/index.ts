import { argument, defineBody, defineCommand, type Command } from '../../cli/command.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { PALM } from '../index.ts';
import { BASH, FISH, ZSH } from './scripts.ts';
import { suggest } from './suggest.ts';

function shellCommand(shell: string, script: string, startUpFile: string, line: string): Command {
  return defineCommand({
    name: shell,
    summary: `Print the completion script for ${shell}`,
    description: `To load it in every shell, add this line to ${startUpFile}:\n  ${line}`,
    examples: [{ about: 'Keep the script in a file', command: `palm completion ${shell} > palm.${shell}` }],
    run: ({ out }) => out.result({ shell, script }, () => out.write(script)),
  });
}

const suggestCommand = defineCommand({
  name: 'suggest',
  summary: 'List what can complete a command line, as the scripts ask',
  description:
    'The first line is "files" if the names of files fit too, and "words" if not. Each other line is a word, and a tab and its meaning where it has one.',
  arguments: { words: argument('[words...]', 'what follows "palm"; the last word is the one being typed') },
  examples: [{ about: 'The values of an option', command: "palm completion suggest -- --parity ''" }],
  async run({ out }, { words }) {
    const suggestions = await suggest(PALM, words);
    const lines = suggestions.values.map(({ value, description }) =>
      description === null ? value : `${value}\t${escapeControls(description)}`,
    );
    out.result(suggestions, () =>
      out.write([suggestions.files ? 'files' : 'words', ...lines, ''].join('\n')),
    );
  },
});

export default defineBody({
  description:
    'Completes commands, options, their fixed values, profile names, ports and files. A script asks palm each time, so it stays right after an upgrade.',
  commands: [
    shellCommand('bash', BASH, '~/.bashrc', 'eval "$(palm completion bash)"'),
    shellCommand('zsh', ZSH, '~/.zshrc, after compinit', 'eval "$(palm completion zsh)"'),
    shellCommand('fish', FISH, '~/.config/fish/config.fish', 'palm completion fish | source'),
    suggestCommand,
  ],
  examples: [{ about: 'Turn completion on in this bash', command: 'eval "$(palm completion bash)"' }],
});
