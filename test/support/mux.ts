import { tempFile } from './files.ts';

/** `palm mux serve` on a served phone, once its channels are open. */
export async function serveMux(phone, channels, ...options) {
  const link = tempFile('channel');
  const mux = phone.startPalm([
    'mux',
    'serve',
    '--channels',
    String(channels),
    '--link',
    link,
    '--json',
    ...options,
  ]);
  await mux.waitFor(/\}\n/);
  const stop = (signal = 'SIGTERM') => (mux.child.kill(signal), mux.done);
  return { ...mux, ...JSON.parse(mux.stdout()), link, stop };
}
