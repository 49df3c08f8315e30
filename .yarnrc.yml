changelog:
  formatCommand: prettier --write
  ignorePrivate: true

enableTelemetry: false

nodeLinker: node-modules

plugins:
  - path: .yarn/plugins/plugin-changelog.cjs
