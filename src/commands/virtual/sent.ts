import { defineBody } from '../../cli/command.ts';

export default defineBody({ examples: [], commands: [] });
