import { defineBody } from '../../cli/command.ts';
import { DRIVERS } from '../../core/serial/drivers.ts';

export default defineBody({
  examples: [{ about: 'See what --port accepts', command: 'palm srm drivers' }],
  run: ({ out }) =>
    out.list(
      DRIVERS.map(({ name, syntax, description, capabilities }) => ({
        name,
        syntax,
        description,
        capabilities,
      })),
      [
        { title: 'Driver', value: (driver) => driver.name },
        { title: 'Port', value: (driver) => driver.syntax },
        { title: 'What', value: (driver) => driver.description },
        { title: 'Controls', value: (driver) => driver.capabilities.join(',') || null },
      ],
    ),
});
