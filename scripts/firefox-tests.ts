import { DIFFERENCES } from '../test/browsers/firefox-differences.ts';
import { runForReport } from './run-tests.ts';

const BEHAVIOUR = ['acting/', 'widgets/', 'pages/', 'agent/snapshot', 'agent/read', 'agent/budget'];
const LEAST_PASSING = 0.9;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

interface Outcome {
  /** The file below test/, and the test's own name. */
  id: string;
  passed: boolean;
}

function outcomesIn(xml: string): Outcome[] {
  return [...xml.matchAll(/<testcase ([^>]*?)(?:\/>|>(.*?)<\/testcase>)/gs)].map(([, attributes = '', inner = '']) => {
    const read = (name: string): string =>
      (new RegExp(`(?:^| )${name}="([^"]*)"`).exec(attributes)?.[1] ?? '').replace(
        /&(#?)(\w+);/g,
        (whole, isNumber, word) => (isNumber ? String.fromCodePoint(Number(word)) : (ENTITIES[word] ?? whole)),
      );
    const file = read('file').replace(/^test\/|\.test\.ts$/g, '');
    return { id: `${file}: ${read('name')}`, passed: !/<(failure|error|skipped)/.test(inner) };
  });
}

/** Runs the behaviour tests on Firefox, or those that Bun's arguments pick, and holds them against the known differences. */
export async function runOnFirefox(args: string[]): Promise<number> {
  process.env.VIBIUM_TEST_BROWSER = 'firefox';
  const isWhole = args.length === 0;
  const outcomes = outcomesIn((await runForReport(isWhole ? BEHAVIOUR.map((path) => `test/${path}`) : args)).xml);
  const known = new Map(DIFFERENCES.flatMap((difference) => difference.tests.map((id) => [id, difference])));
  const surprises = outcomes.flatMap(({ id, passed }) => {
    const difference = known.get(id);
    if (!passed) return difference ? [] : `Fails, and is no known difference: ${id}`;
    return difference && !difference.isRace ? `Passes, and is listed as a difference: ${id}` : [];
  });
  const missing = isWhole ? [...known.keys()].filter((id) => !outcomes.some((outcome) => outcome.id === id)) : [];
  surprises.push(...missing.map((id) => `Is listed as a difference, and did not run: ${id}`));
  const passed = outcomes.filter((outcome) => outcome.passed).length;
  const share = passed / outcomes.length || 0;
  for (const surprise of surprises) console.error(surprise);
  console.log(
    `Firefox: ${passed} of ${outcomes.length} pass (${(share * 100).toFixed(1)}%), ${surprises.length} surprises`,
  );
  return surprises.length > 0 || passed === 0 || (isWhole && share < LEAST_PASSING) ? 1 : 0;
}
