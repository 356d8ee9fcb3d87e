import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    { about: 'Send a text', command: 'palm sms send +447700900123 "Back at six"' },
    { about: 'See what is new', command: 'palm sms list --status unread' },
  ],
  commands: [
    { name: 'send', summary: 'Send a message, or a batch of them', load: () => import('./send.ts') },
    {
      name: 'receive',
      summary: 'Move new messages into the inbox, and print them',
      load: () => import('./receive.ts'),
    },
    { name: 'inbox', summary: 'List and search the received messages', load: () => import('./inbox.ts') },
    { name: 'parts', summary: 'Show long messages that still lack parts', load: () => import('./parts.ts') },
    {
      name: 'outbox',
      summary: 'List, send, retry and cancel queued messages',
      load: () => import('./outbox.ts'),
    },
    { name: 'list', summary: 'List the messages on the phone', load: () => import('./list.ts') },
    {
      name: 'read',
      alias: 'show',
      summary: 'Show one message on the phone',
      load: () => import('./read.ts'),
    },
    { name: 'delete', summary: 'Delete messages from the phone', load: () => import('./delete.ts') },
    { name: 'save', summary: 'Store a draft on the phone', load: () => import('./save.ts') },
    {
      name: 'storage',
      summary: "Show and choose the phone's message stores",
      load: () => import('./storage.ts'),
    },
    {
      name: 'export',
      summary: "Write the phone's messages as JSON, CSV or mbox",
      load: () => import('./export.ts'),
    },
    { name: 'import', summary: 'Put exported messages back on the phone', load: () => import('./import.ts') },
    { name: 'decode', summary: 'Show what PDUs hold', load: () => import('./decode.ts') },
    { name: 'encode', summary: 'Turn a message into PDUs', load: () => import('./encode.ts') },
  ],
});
