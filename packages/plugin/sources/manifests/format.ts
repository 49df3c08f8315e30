import { stringifySyml } from '@yarnpkg/parsers';

/** A manifest's text, exactly as Yarn lays it out. */
export function formatManifest(
  releases: [name: string, strategy: string][],
  declined: string[],
  undecided: string[],
): string {
  return stringifySyml(
    new stringifySyml.PreserveOrdering({
      releases: releases.length > 0 ? Object.fromEntries(releases) : undefined,
      declined: declined.length > 0 ? declined : undefined,
      undecided: undecided.length > 0 ? undecided : undefined,
    }),
  );
}
