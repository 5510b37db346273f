interface Difference {
  reason: string;
  /** The tests pass or fail as the timing falls. */
  isRace?: boolean;
  /** Each is its file below test/, and its own name. */
  tests: string[];
}

/** The behaviour tests that fail on Firefox, and why. `npm run test:all` fails on any other, and on one that passes. */
export const DIFFERENCES: Difference[] = [
  {
    reason: 'Only Chrome tells which elements have listeners, so one that is clickable by nothing else gets no ref.',
    tests: [
      'agent/snapshot: it sees into shadow roots and frames of any origin, and their refs can be acted on',
      'agent/snapshot: what is clickable only by a listener or a cursor gets a ref, and the best name to be had',
    ],
  },
  {
    reason: 'A snapshot of 1,500 nested elements does not finish in 30 s. The cause is not known.',
    tests: ['agent/snapshot: a very deep tree is walked to its end'],
  },
  {
    reason: 'A name lacks the alternative text of generated content that holds a counter.',
    tests: ['acting/reads: roles and names follow ARIA, HTML-AAM and accname'],
  },
  {
    reason:
      'Firefox’s elementFromPoint gives neither an area of an image map nor an element of one pixel, so the click is refused.',
    tests: [
      'acting/reaching: a click reaches an element that is an area of an image map',
      'acting/reaching: a click reaches an element that is one pixel large',
    ],
  },
  {
    reason: 'Rich text in a shadow root is not replaced by a second fill, which fails and says so.',
    tests: ['acting/fill: fill gives a contenteditable in a shadow root lines, markup as text, 20 KB and nothing'],
  },
  {
    reason:
      'Firefox does not clean what enters a number or an email field: a bad number has no value, and a host stays Unicode.',
    tests: [
      'acting/fill: fill fails on a number with letters in it, and shows what the field holds',
      'acting/fill: fill reports the result when it becomes an address in Punycode',
      'acting/fill: fill reports the result when it becomes a signed number',
      'acting/keys: type fails when a number field drops letters',
    ],
  },
  {
    reason: 'The test allows 300 ms, and Firefox may need longer for its first answer in a new document.',
    isRace: true,
    tests: ['acting/fill: fill and type refuse <input id=t inert>'],
  },
  {
    reason: 'BiDi sets shiftKey only while Shift is down, and typing a capital presses no Shift.',
    tests: ['acting/keys: type sends real key events, with the codes of a keyboard'],
  },
  {
    reason: 'These pages use ontouchstart and ontouchend attributes, which desktop Firefox does not run.',
    tests: [
      'acting/pointing: the click of a tap does not go to an overlay that the touch brings up',
      'acting/pointing: a tap that the page handles by touch events alone succeeds',
    ],
  },
  {
    reason: 'Firefox’s synthetic mouse drops nothing in HTML drag and drop, so that is refused as not supported.',
    tests: [
      'acting/pointing: HTML drag and drop reaches a target that is near',
      'acting/pointing: HTML drag and drop reaches a target that is below the fold',
      'acting/pointing: HTML drag and drop reaches a target that is in a scroll box',
      'acting/pointing: HTML drag and drop reaches a target that is in a box that scrolls as the drag comes in',
      'acting/pointing: HTML drag and drop reaches a target that is covered at its centre',
      'acting/pointing: HTML drag and drop reaches a target that is shown only during the drag',
      'acting/pointing: HTML drag and drop fails, and drops nothing, when a cover comes over the target',
      'acting/pointing: a drag goes into a frame',
      'acting/pointing: a drop that the target refuses is a failure, and the mouse is free afterwards',
    ],
  },
  {
    reason: 'Firefox leaves part of a right-to-left page that overflows blank.',
    tests: ['pages/screenshots: a full page that is written right to left'],
  },
  {
    reason: 'The test crashes its page through CDP, and BiDi has no event for a crash.',
    tests: ['pages/tabs: a crash fails its calls, is announced, and spares the other pages'],
  },
  {
    reason: 'Firefox takes no folder for a file input, so that is refused as not supported.',
    tests: ['pages/files: a folder goes to an input that asks for one'],
  },
  {
    reason: 'Firefox numbers downloads of one name itself, as same(1).txt.',
    tests: ['pages/files: several of one name, made by a script at once, are all kept'],
  },
  {
    reason: 'Firefox has no way to stop a running script.',
    tests: ['pages/evaluate: a script that never ends is stopped at its deadline'],
  },
  {
    reason:
      'Firefox reports a navigation late, and a read that follows evaluate can still see the old page. This is a fault of ours.',
    isRace: true,
    tests: [
      'pages/following: the next call sees the page that a script went to',
      'pages/following: no read comes between a script that sets the location and its page',
      'pages/following: no read comes between a script that clicks a link and its page',
      'pages/following: no read comes between a script that submits a form and its page',
    ],
  },
  {
    reason:
      'A redirect by a script or a meta tag to a dead server times out in place of failing at once. This is a fault of ours.',
    tests: ['pages/go: a script in the head to a dead server fails', 'pages/go: a meta refresh to a dead server fails'],
  },
  {
    reason: 'The test needs Chrome’s prompt for a link to another program.',
    tests: ['pages/following: input that the prompt for another program holds back is a failure'],
  },
  {
    reason: 'Firefox calls an empty response a reset connection.',
    tests: ['pages/go: each network failure is typed, and the next go works at once'],
  },
  {
    reason: 'A redirect from a load handler can be reported after go has answered. This is a fault of ours.',
    isRace: true,
    tests: ['pages/go: go follows onload'],
  },
  {
    reason: 'Firefox lets a page answer during a synchronous request, so the test cannot silence it.',
    tests: [
      'pages/evaluate: a page that is silent for 5 ms is told apart from a timeout meant as seconds',
      'pages/evaluate: a page that is silent for 500 ms is told apart from a timeout meant as seconds',
    ],
  },
  {
    reason: 'The test leaves the first dialog for the browser to dismiss, which only Chrome does.',
    tests: ['pages/dialogs: a frame that asks while another’s dialog is open blocks neither'],
  },
  {
    reason: 'Firefox lets a page answer while its dialog is open, so the read that should fail succeeds.',
    tests: ['pages/dialogs: a handler that asks the blocked page is told why it cannot, and can still answer'],
  },
  {
    reason: 'Going back fails with “no such page” in place of naming the beforeunload dialog. The cause is not known.',
    tests: ['pages/dialogs: a handler can refuse to leave'],
  },
  {
    reason: 'The test of window.print() fails after 30 s. The cause is not known.',
    tests: ['pages/dialogs: printing blocks nothing'],
  },
  {
    reason: 'The test allows 2 s. The drag fails as it should, but the time can run out before the cover is named.',
    isRace: true,
    tests: ['acting/pointing: pointer drag and drop fails, and drops nothing, when a cover comes over the target'],
  },
  {
    reason: 'A page that reloads every 10 ms can be gone each time before Firefox answers from it, and go times out.',
    isRace: true,
    tests: ['pages/tabs: it can be closed in the middle of its redirects'],
  },
  {
    reason: 'Reloading the answer to a POST times out, probably on Firefox’s own question whether to send it again.',
    tests: ['pages/following: reloading the answer to a form posts it again'],
  },
  {
    reason: 'The list moves between press and release, and the click fails and says so.',
    isRace: true,
    tests: [
      'widgets/react: a Radix select is opened and chosen from, far down its list too',
      'widgets/react: a Radix modal keeps input from the page behind it until it has faded',
    ],
  },
];
