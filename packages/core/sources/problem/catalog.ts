export type Severity = 'error' | 'warning';

/** Every rule. One that guards against lost text or a broken release has `guard`, and the settings cannot weaken it. */
export const RULES = {
  'missing-draft': { severity: 'error', guard: false },
  'type-mismatch': { severity: 'error', guard: false },
  'title-mismatch': { severity: 'error', guard: true },
  'empty-draft': { severity: 'error', guard: false },
  placeholder: { severity: 'error', guard: false },
  'missing-breaking': { severity: 'error', guard: false },
  'unknown-workspace': { severity: 'error', guard: true },
  'invalid-manifest': { severity: 'error', guard: true },
  'malformed-draft': { severity: 'error', guard: true },
  'malformed-changelog': { severity: 'error', guard: true },
  'invalid-changeset': { severity: 'error', guard: true },
  'orphan-draft': { severity: 'warning', guard: false },
  'unknown-section': { severity: 'warning', guard: false },
  'unexpected-breaking': { severity: 'warning', guard: false },
  'stray-file': { severity: 'warning', guard: true },
  'late-draft': { severity: 'warning', guard: true },
  'missing-bump': { severity: 'error', guard: false },
  'undecided-dependent': { severity: 'error', guard: false },
  'stale-follower': { severity: 'error', guard: false },
  'understated-bump': { severity: 'warning', guard: false },
  'stranded-dependent': { severity: 'warning', guard: false },
  'unfit-range': { severity: 'error', guard: true },
  'split-group': { severity: 'warning', guard: false },
  'taken-version': { severity: 'error', guard: true },
  'unreleased-notes': { severity: 'warning', guard: false },
  'unknown-history': { severity: 'warning', guard: false },
  'other-prerelease': { severity: 'warning', guard: false },
  'unbumped-draft': { severity: 'warning', guard: false },
  'unpacked-file': { severity: 'error', guard: true },
  'private-dependency': { severity: 'error', guard: true },
} as const satisfies Record<string, { severity: Severity; guard: boolean }>;

export type RuleId = keyof typeof RULES;
