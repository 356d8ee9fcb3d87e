#!/usr/bin/env node
'use strict';
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const dist = `${module.path}/../dist`;
const filename = `${dist}/start.js`;
// V8 ignores a cache from another version of itself, but does not check the kind of machine.
const cache = `${dist}/start-${process.platform}-${process.arch}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
// For the build, which writes the cache.
module.exports = { script, cache };
script.runInThisContext()(require, dist);
