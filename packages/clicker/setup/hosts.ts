import { homedir } from 'node:os';
import { join } from 'node:path';

/** A program that runs MCP servers, and where and how it lists them for a user. */
export interface Host {
  title: string;
  file(): string;
  /** `jsonc` is JSON in which the host allows comments. */
  format: 'json' | 'jsonc' | 'toml';
  /** The top-level key of the servers. */
  key: string;
  /** Whether an entry names its transport. */
  isTyped?: true;
}

/** Where desktop programs keep their settings. */
function settingsFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  if (process.platform === 'win32') return APPDATA || join(homedir(), 'AppData', 'Roaming');
  return XDG_CONFIG_HOME || join(homedir(), '.config');
}

export const HOSTS: ReadonlyMap<string, Host> = new Map<string, Host>([
  [
    'claude-code',
    {
      title: 'Claude Code',
      file: () => join(process.env.CLAUDE_CONFIG_DIR || homedir(), '.claude.json'),
      format: 'json',
      key: 'mcpServers',
      isTyped: true,
    },
  ],
  [
    'claude-desktop',
    {
      title: 'Claude Desktop',
      file: () => join(settingsFolder(), 'Claude', 'claude_desktop_config.json'),
      format: 'json',
      key: 'mcpServers',
    },
  ],
  [
    'cursor',
    {
      title: 'Cursor',
      file: () => join(homedir(), '.cursor', 'mcp.json'),
      format: 'jsonc',
      key: 'mcpServers',
      isTyped: true,
    },
  ],
  [
    'vscode',
    {
      title: 'VS Code',
      file: () => join(settingsFolder(), 'Code', 'User', 'mcp.json'),
      format: 'jsonc',
      key: 'servers',
      isTyped: true,
    },
  ],
  [
    'codex',
    {
      title: 'Codex',
      file: () => join(process.env.CODEX_HOME || join(homedir(), '.codex'), 'config.toml'),
      format: 'toml',
      key: 'mcp_servers',
    },
  ],
  [
    'gemini',
    {
      title: 'Gemini CLI',
      file: () => join(process.env.GEMINI_CLI_HOME || homedir(), '.gemini', 'settings.json'),
      format: 'jsonc',
      key: 'mcpServers',
    },
  ],
]);
