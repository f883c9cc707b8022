// Preloaded into a measured run, to leave in a file its peak resident kilobytes, and its user and system seconds.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');

process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // On Linux, maxRSS starts from the parent's.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peakKb = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? maxRSS;
  writeFileSync(process.env.USAGE_FILE, `${peakKb} ${userCPUTime / 1e6} ${systemCPUTime / 1e6}`);
});
