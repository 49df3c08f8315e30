name: Changelog release

on:
  push:
    branches:
      - DEFAULT_BRANCH
  pull_request:
    types:
      - closed
    branches:
      - DEFAULT_BRANCH

permissions: {}

defaults:
  run:
    shell: bash
    working-directory: .

jobs:
  propose:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: changelog-propose
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Get Yarn
        run: |
          command -v corepack || npm install --global corepack
          corepack enable
      - run: yarn install --immutable
      - name: Make the release commit
        run: |
          yarn changelog status --markdown --max-length 60000 > "$RUNNER_TEMP/body.md"
          [ -s "$RUNNER_TEMP/body.md" ] || exit 0
          yarn changelog release
          git add --all .
          git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --message 'chore: release'
      - name: Open or update the release pull request
        env:
          # With the default token, the pull request's workflows wait for approval. With RELEASE_TOKEN they do not.
          GH_TOKEN: ${{ secrets.RELEASE_TOKEN || github.token }}
        run: |
          number=$(gh pr list --head changelog-release --base "$GITHUB_REF_NAME" --json number,isCrossRepository \
            --jq 'map(select(.isCrossRepository | not))[0].number // empty')
          body="$RUNNER_TEMP/body.md"
          if [ ! -s "$body" ]; then
            [ -z "$number" ] || gh pr close "$number" --comment 'Nothing is pending any more.'
            exit 0
          fi
          gh auth setup-git
          git push --force origin HEAD:refs/heads/changelog-release
          if [ -n "$number" ]; then
            gh pr edit "$number" --body-file "$body"
          else
            gh pr create --head changelog-release --base "$GITHUB_REF_NAME" --title 'chore: release' --body-file "$body"
          fi

  publish:
    if: >-
      github.event.pull_request.merged &&
      github.head_ref == 'changelog-release' &&
      github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    concurrency: changelog-publish
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v7
        with:
          ref: ${{ github.event.pull_request.merge_commit_sha }}
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Get Yarn
        run: |
          command -v corepack || npm install --global corepack
          corepack enable
      - run: yarn install --immutable
      - name: Build, if there is a build script
        run: |
          script=$(node -p 'require("./package.json").scripts?.build ?? ""')
          [ -z "$script" ] || yarn run build
      # Each step below skips what is done already, so a failed job can be run again.
      - name: Publish
        env:
          # Leave this secret unset for trusted publishing: a token wins over it.
          YARN_NPM_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: yarn changelog publish
      - name: Tag, and push the tags
        env:
          # Tags that the default token pushes start no workflows.
          GH_TOKEN: ${{ secrets.RELEASE_TOKEN || github.token }}
          GIT_COMMITTER_NAME: github-actions[bot]
          GIT_COMMITTER_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com
        run: |
          yarn changelog tag --json > "$RUNNER_TEMP/tags.json"
          gh auth setup-git
          git push origin --tags
      - name: Create the GitHub releases
        env:
          GH_TOKEN: ${{ secrets.RELEASE_TOKEN || github.token }}
        run: |
          while read -r row <&3; do
            tag=$(node -p 'JSON.parse(process.argv[1]).tag' "$row")
            prerelease=$(node -p 'String(JSON.parse(process.argv[1]).prerelease)' "$row")
            if gh release view "$tag" > /dev/null 2>&1; then continue; fi
            yarn changelog notes --tag "$tag" --max-length 120000 > "$RUNNER_TEMP/notes.md"
            gh release create "$tag" --verify-tag --title "$tag" --prerelease="$prerelease" --notes-file "$RUNNER_TEMP/notes.md"
          done 3< "$RUNNER_TEMP/tags.json"
