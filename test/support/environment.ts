// Runs before every test file. Whatever a test starts inherits these settings.

for (const name of ['CLICKER_PATH', 'VIBIUM_TOKEN', 'VIBIUM_SESSION', 'VIBIUM_DEBUG']) delete process.env[name];
process.env.VIBIUM_SKIP_BROWSER_DOWNLOAD = '1';
// No browser can reach beyond this machine, and names under .test lead to it.
process.env.VIBIUM_CHROME_ARGS =
  '--host-resolver-rules="MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"';
// Firefox looks up no names, and would sooner crash than connect to an address beyond this machine.
process.env.VIBIUM_FIREFOX_PREFS = JSON.stringify({
  'network.dns.disabled': true,
  'network.dns.localDomains': 'shop.test',
  // A process for each new tab would take most of the tests' time.
  'dom.ipc.processCount': 3,
  'dom.ipc.keepProcessesAlive.web': 3,
  'dom.ipc.processPrelaunch.enabled': false,
});
process.env.MOZ_DISABLE_NONLOCAL_CONNECTIONS = '1';
