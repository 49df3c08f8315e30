name: Changelog check

on:
  pull_request:
    branches:
      - DEFAULT_BRANCH

permissions:
  contents: read

defaults:
  run:
    shell: bash
    working-directory: .

jobs:
  check:
    # The release pull request uses the bumps up, so it has none to show.
    if: github.head_ref != 'changelog-release' || github.event.pull_request.head.repo.full_name != github.repository
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: corepack enable
      - run: yarn install --immutable
      - name: Every changed workspace has a decision
        run: yarn version check
      - name: Every bump has its notes
        if: success() || failure()
        run: yarn changelog check
