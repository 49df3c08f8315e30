name: Changelog

on:
  pull_request:

permissions:
  contents: read

jobs:
  check:
    # A release uses the bumps up, so it has none to show.
    if: github.head_ref != 'changelog-release' || github.event.pull_request.head.repo.full_name != github.repository
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run build
      - run: npx yarn version check
      - run: npx yarn changelog check
        if: success() || failure()
