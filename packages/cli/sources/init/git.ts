import { spawnSync } from 'node:child_process';

/** What git prints, or `undefined` if it cannot answer. `accepted` are the exit codes that are answers. */
export function git(cwd: string, args: string[], input?: string, accepted: number[] = [0]): string | undefined {
  const { status, stdout } = spawnSync('git', args, { cwd, input, encoding: 'utf8' });
  return status !== null && accepted.includes(status) ? stdout.replace(/\n$/, '') : undefined;
}

/** What the remote calls its default branch; failing that, the likeliest of the branches that exist. */
export function defaultBranch(root: string): string | undefined {
  const remote = git(root, ['symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD']);
  if (remote) return remote.replace('refs/remotes/origin/', '');

  const refs = git(root, ['for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/remotes/origin']) ?? '';
  const branches = refs.split('\n').map((ref) => ref.replace(/^refs\/(?:heads|remotes\/origin)\//, ''));
  const usual = ['main', 'master', git(root, ['config', 'init.defaultBranch']), 'trunk', 'develop', 'dev'];
  return usual.find((name) => name && branches.includes(name)) ?? git(root, ['symbolic-ref', '--short', 'HEAD']);
}
