// Preloaded into a palm that runs examples: it may open pseudo-terminals, but no other device and no TCP connection.
const fs = require('node:fs');
const Module = require('node:module');
const process = require('node:process');

function refuse(what) {
  fs.appendFileSync(process.env.PALM_TEST_REFUSALS, `${what}\n`);
  process.exit(99);
}

const GUARDS = {
  serialport({ SerialPort: { binding } }) {
    const { open } = binding;
    binding.open = (options) =>
      /^\/dev\/pts\/\d+$/.test(options.path) ? open.call(binding, options) : refuse(options.path);
  },
  'node:net'({ Socket: { prototype } }) {
    const { connect } = prototype;
    prototype.connect = function (...given) {
      const [target] = given.flat();
      return target.path ? connect.apply(this, given) : refuse(`port ${target.port ?? target}`);
    };
  },
};

// Each is guarded when palm first loads it, so that a run pays only for what it uses.
const load = Module._load;
Module._load = function (name, ...rest) {
  const loaded = load.call(this, name, ...rest);
  GUARDS[name]?.(loaded);
  delete GUARDS[name];
  return loaded;
};
