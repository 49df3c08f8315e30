changelog:
  dependents: out-of-range
  fixed: [['**']]
  formatCommand: prettier --write
  ignorePrivate: true
  tagName: 'v{version}'

enableTelemetry: false

nodeLinker: node-modules

plugins:
  - path: .yarn/plugins/plugin-changelog.cjs
