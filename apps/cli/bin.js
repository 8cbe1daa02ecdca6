#!/usr/bin/env node
// Exists before the first build, so that an install can link the command.
import './dist/iffd.js';
