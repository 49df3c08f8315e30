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
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: corepack enable
      - run: yarn install --immutable
      - name: Make the release commit
        run: |
          yarn changelog status --markdown > "$RUNNER_TEMP/body.md"
          [ -s "$RUNNER_TEMP/body.md" ] || exit 0
          yarn changelog release
          git add --all .
          git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --message 'chore: release'
      - name: Open or update the release pull request
        env:
          # A pull request opened with the default token starts no workflows. To have it checked, set RELEASE_TOKEN.
          GH_TOKEN: ${{ secrets.RELEASE_TOKEN || github.token }}
        run: |
          number=$(gh pr list --head changelog-release --base "$GITHUB_REF_NAME" --json number,isCrossRepository \
            --jq 'map(select(.isCrossRepository | not))[0].number // empty')
          body="$RUNNER_TEMP/body.md"
          if [ ! -s "$body" ]; then
            [ -z "$number" ] || gh pr close "$number" --comment 'Nothing is pending any more.'
            exit 0
          fi
          # GitHub takes 65,536 characters at most.
          if [ "$(wc -c < "$body")" -gt 60000 ]; then
            { head -c 60000 "$body" | sed '$d'; printf '\nThe rest is in the changed files.\n'; } > "$body.short"
            body="$body.short"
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
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.merge_commit_sha }}
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: corepack enable
      - run: yarn install --immutable
      # Each step below skips what is done already, so a failed job can be run again.
      - name: Tag
        env:
          GIT_COMMITTER_NAME: github-actions[bot]
          GIT_COMMITTER_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com
        run: |
          yarn changelog tag
          git tag --points-at HEAD --list '*@[0-9]*' 'v[0-9]*' > "$RUNNER_TEMP/tags"
      - name: Publish
        env:
          YARN_NPM_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          while read -r tag <&3; do
            channel=latest
            [[ "${tag##*@}" != *-* ]] || channel=next
            if [[ "$tag" == *@* ]]; then
              yarn workspace "${tag%@*}" npm publish --tolerate-republish --tag "$channel"
            else
              yarn npm publish --tolerate-republish --tag "$channel"
            fi
          done 3< "$RUNNER_TEMP/tags"
      - name: Push the tags and create the GitHub releases
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh auth setup-git
          while read -r tag <&3; do
            git push origin "refs/tags/$tag"
            if gh release view "$tag" > /dev/null 2>&1; then continue; fi
            entry=()
            [[ "$tag" != *@* ]] || entry=("$tag")
            # A version without an entry, such as an ignored workspace's, gets its tag and no release.
            yarn changelog notes "${entry[@]}" > "$RUNNER_TEMP/notes.md" || continue
            prerelease=false
            [[ "${tag##*@}" != *-* ]] || prerelease=true
            gh release create "$tag" --verify-tag --title "$tag" --prerelease="$prerelease" --notes-file "$RUNNER_TEMP/notes.md"
          done 3< "$RUNNER_TEMP/tags"
