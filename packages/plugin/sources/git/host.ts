import type { Link } from 'yarn-changelog-core/draft/credit.js';

export interface Host {
  commit(hash: string): Link;
  /** The pull or merge request that a squash or merge commit's message names. */
  request(message: string): Link | undefined;
}

const SQUASH = /^[^\n]*\(#(\d+)\)[ \t]*(?:\n|$)/;

const KINDS = {
  github: {
    domain: 'github.com',
    commit: 'commit',
    request: 'pull',
    sign: '#',
    messages: [/^Merge pull request #(\d+)/, SQUASH],
  },
  gitlab: {
    domain: 'gitlab.com',
    commit: '-/commit',
    request: '-/merge_requests',
    sign: '!',
    messages: [/^See merge request \S*!(\d+)$/m, /^[^\n]*\(!(\d+)\)[ \t]*(?:\n|$)/, SQUASH],
  },
  bitbucket: {
    domain: 'bitbucket.org',
    commit: 'commits',
    request: 'pull-requests',
    sign: '#',
    messages: [/^[^\n]*\(pull request #(\d+)\)/, SQUASH],
  },
} as const;

function toUrl(address: string): URL | undefined {
  const [, kind = 'github', path] = /^(?:(github|gitlab|bitbucket):)?([\w.-]+\/[\w./-]+)(?:#.*)?$/.exec(address) ?? [];
  const url = path
    ? `https://${KINDS[kind as keyof typeof KINDS].domain}/${path}`
    : address
        .replace(/^git\+/, '')
        .replace(/^(?!\w+:\/\/)/, 'ssh://')
        .replace(/^(ssh:\/\/[^/]*?):(?!\d+\/)\/?(?![^/]*@)/, '$1/');
  return URL.canParse(url) ? new URL(url) : undefined;
}

/** Reads a `repository` field or a remote. The links are built from its host and path alone, never its credentials. */
export function parseHost(address: string): Host | undefined {
  const url = toUrl(address.trim());
  const kind = Object.entries(KINDS).find(([name]) => url?.hostname.includes(name))?.[1];
  if (!url || !kind) return undefined;

  const path = url.pathname.replace(/\/(?:-\/)?tree\/.*|(?:\.git)?\/*$/, '');
  const origin = /^https?:$/.test(url.protocol) ? url.origin : `https://${url.hostname.replace(/^(?:alt)?ssh\./, '')}`;
  if (!/^https?:\/\/[\w.:-]+(?:\/[\w.~%-]+){2,}$/.test(origin + path)) return undefined;
  return {
    commit: (hash) => ({ text: hash.slice(0, 7), url: `${origin}${path}/${kind.commit}/${hash}` }),
    request(message) {
      const number = kind.messages.map((pattern) => pattern.exec(message)?.[1]).find(Boolean);
      return number ? { text: kind.sign + number, url: `${origin}${path}/${kind.request}/${number}` } : undefined;
    },
  };
}
