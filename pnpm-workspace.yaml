packages:
  - packages/*
  - apps/*
  - tools/*
  - examples

verifyDepsBeforeRun: install
updateNotifier: false
