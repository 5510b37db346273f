interface Difference {
  reason: string;
  /** The tests pass or fail as the timing falls. */
  isRace?: boolean;
  /** Each is its file below test/, and its own name. */
  tests: string[];
}

/** The behaviour tests that fail on Firefox, and why. `npm run test:all` fails on any other, and on one that passes. */
export const DIFFERENCES: Difference[] = [];
