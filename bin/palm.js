#!/usr/bin/env node
'use strict';
const { arch, platform } = globalThis.process;
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const dist = `${module.path}/../dist`;
const filename = `${dist}/start.js`;
// V8 ignores a cache from another version of itself, but does not check the kind of machine.
const cache = `${dist}/start-${platform}-${arch}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
// For the build, which writes the cache.
module.exports = { script, cache };
script.runInThisContext()(require, dist);
