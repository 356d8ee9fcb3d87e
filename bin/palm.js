#!/usr/bin/env node
'use strict';
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

// V8 ignores a cache that another version of it made, and compiles the source.
const dist = `${module.path}/../dist`;
const filename = `${dist}/start.js`;
module.exports = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: readFileSync(`${dist}/start.cache`),
});
module.exports.runInThisContext()(require, dist);
