/** In each case the element under test has `id="t"`. Load `html` with a parser that takes declarative shadow DOM. */
export interface AriaCase {
  html: string;
  role: string;
  name: string;
}

const shadow = (html: string): string => `<template shadowrootmode="open">${html}</template>`;

const table: [role: string, name: string, html: string][] = [
  // Explicit roles
  ['switch', 'Wi-Fi', '<div id="t" role="toggle SWITCH checkbox">Wi-Fi</div>'],
  ['button', 'Save', '<button id="t" role="presentation">Save</button>'],
  ['none', '', '<h2 id="t" role="presentation">Prices</h2>'],
  ['heading', 'Prices', '<h2 id="t" role="none" aria-live="polite">Prices</h2>'],
  ['navigation', '', '<nav id="t" role="region">Links</nav>'],
  ['img', 'Four stars', '<span id="t" role="image" aria-label="Four stars">****</span>'],

  // Roles that depend on context
  ['banner', '', '<div><header id="t">Shop</header></div>'],
  ['generic', '', '<article><footer id="t">Posted today</footer></article>'],
  ['generic', '', `<div>${shadow('<main><slot></slot></main>')}<header id="t">Shop</header></div>`],
  ['generic', '', '<section id="t">News</section>'],
  ['region', 'News', '<section id="t" aria-labelledby="h"><h2 id="h">News</h2>None</section>'],
  ['generic', '', '<a id="t">Home</a>'],
  ['none', '', '<img id="t" alt="">'],
  ['listitem', '', '<ol><li id="t">Milk</li></ol>'],
  ['none', '', '<ul role="none"><li id="t">Milk</li></ul>'],
  ['columnheader', 'Price', '<table><tr><td></td><th id="t">Price</th></tr><tr><th>Tea</th><td>3</td></tr></table>'],
  ['rowheader', 'Tea', '<table><tr><th id="t">Tea</th><td>3</td></tr></table>'],
  ['gridcell', '3', '<table role="grid"><tr><td id="t">3</td></tr></table>'],
  ['button', 'More', '<details><summary id="t">More</summary>Small print</details>'],
  ['iframe', 'Payment', '<iframe id="t" title="Payment"></iframe>'],

  // Form controls
  ['textbox', 'Password', '<label>Password <input id="t" type="password" value="hunter2"></label>'],
  ['textbox', 'Arrival', '<label for="t">Arrival</label><input id="t" type="date">'],
  ['textbox', 'Notes', '<div id="t" contenteditable aria-label="Notes">Dear all</div>'],
  ['button', 'Photo', '<label>Photo <input id="t" type="file"></label>'],
  ['button', 'Submit', '<input id="t" type="submit">'],
  ['searchbox', 'Find a book', '<input id="t" type="search" placeholder="Find a book">'],
  ['combobox', 'City', '<input id="t" list="l" title="City" placeholder="Oslo"><datalist id="l"></datalist>'],
  ['combobox', 'Size', '<label>Size <select id="t"><option>Small</option></select></label>'],
  ['listbox', 'Tags', '<select id="t" multiple aria-label="Tags"><option>New</option></select>'],
  ['spinbutton', 'Weight kg', '<label for="t">Weight</label><input id="t" type="number"><label for="t">kg</label>'],
  ['textbox', 'Code', '<label for="t" hidden>Code</label><input id="t">'],
  ['group', 'Delivery', '<fieldset id="t"><legend>Delivery</legend><input></fieldset>'],

  // Embedded controls
  ['checkbox', 'Keep 7 days', '<label><input id="t" type="checkbox">Keep<input value="7">days</label>'],
  [
    'radio',
    'Every week',
    '<label><input id="t" type="radio">Every <select><option>day<option selected>week</select></label>',
  ],
  [
    'checkbox',
    'Lock with',
    '<label><input id="t" type="checkbox">Lock with <input type="password" value="x9"></label>',
  ],
  [
    'button',
    'Go',
    '<input id="p" type="password" role="slider" value="x9"><button id="t" aria-labelledby="p">Go</button>',
  ],

  // References
  ['button', 'Delete a.txt', '<button id="t" aria-labelledby="t gone f">Delete</button><span id="f">a.txt</span>'],
  ['button', 'Two', '<button id="t" aria-labelledby="b">One</button><span id="b" aria-labelledby="t">Two</span>'],
  [
    'button',
    'Shut it',
    '<button id="t" aria-labelledby="l">x</button><p id="l" hidden>Shut <b hidden>it</b><style>b{}</style></p>',
  ],
  ['button', 'Own', `<button id="t" aria-labelledby="l">Own</button><div>${shadow('<p id="l">Other</p>')}</div>`],

  // Content
  ['link', 'Cart 2 items', '<a id="t" href="#"><div>Cart</div><div>2<br>items</div></a>'],
  ['button', 'Send', '<button id="t"><i aria-hidden="true">&gt;</i>Se<b>nd</b><span hidden>ing</span></button>'],
  ['button', 'Undo', '<button id="t" style="display:none">Undo<span hidden> all</span></button>'],
  ['button', 'Redo', '<div style="visibility:hidden"><button id="t"><b>Redo</b></button></div>'],
  ['button', 'Print', '<button id="t"><svg><title>Print</title><desc>A printer</desc></svg></button>'],
  [
    'button',
    'Buy tea now',
    `<div id="t" role="button">${shadow('Buy <slot></slot> <slot name="w">now</slot>')}tea</div>`,
  ],
  ['treeitem', 'src', '<ul role="tree"><li id="t" role="treeitem">src<ul role="group"><li>a.ts</li></ul></li></ul>'],
  ['link', 'Read The Faq', '<a id="t" href="#" style="text-transform:capitalize">read the <b>f</b>aq</a>'],

  // Generated content
  ['button', 'Say "a/b"', `<style>#t::after{content:' "a/b"'}</style><button id="t">Say</button>`],
  ['button', 'Starred Inbox', '<style>#t::before{content:"*" / "Starred"}</style><button id="t">Inbox</button>'],
  ['link', 'Mail 4', '<style>#t::after{content:" " attr(data-n)}</style><a id="t" href="#" data-n="4">Mail</a>'],
  [
    'heading',
    'Step 2 Pay',
    `<style>h2{counter-increment:s}h2::before{content:"#" / "Step " counter(s)}</style>
     <h2>Choose</h2><h2 id="t">Pay</h2>`,
  ],
];

export const cases: AriaCase[] = table.map(([role, name, html]) => ({ html, role, name }));
