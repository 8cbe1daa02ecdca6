packages:
  - packages/*
  - apps/*
  - tools/*
  - examples

verifyDepsBeforeRun: install
