import { argument, defineBody, option } from '../../cli/command.ts';
import { broadcast } from '../../cli/handlers.ts';
import { parseTopic, TOPICS } from '../../core/events/topics.ts';
import { readApps } from '../../core/store/apps.ts';
import { count } from '../../core/text/words.ts';
import { jsonObject, outcomeJson, throwOnFailure } from '../app/outcomes.ts';

export default defineBody({
  description: 'Runs each handler that is registered for the type, in priority order, and waits for them.',
  arguments: {
    type: argument('<type>', 'an event, a launch code or a name of your own', {
      parse: parseTopic,
      choices: TOPICS,
    }),
  },
  options: { data: option('--data <json>', 'its data, as an object', { parse: jsonObject, default: '{}' }) },
  examples: [
    {
      about: 'Register for a type of your own',
      command: `palm app add bell --on door -- sh -c 'cat >> door.log'`,
    },
    { about: 'Broadcast it', command: `palm notify door --data '{"state":"open"}'` },
  ],
  async run(context, { type, data }) {
    const outcomes = await broadcast(
      context,
      readApps(),
      { topic: type, params: data },
      { keepFailures: true },
    );
    const result = {
      type,
      handled: outcomes.some(({ handled }) => handled),
      apps: outcomes.map(outcomeJson),
    };
    context.out.done(result, `Told ${count(outcomes.length, 'handler')} of ${type}`);
    throwOnFailure(outcomes);
  },
});
