import '@shoelace-style/shoelace/dist/themes/light.css';
import '@shoelace-style/shoelace/dist/components/button/button.js';
import '@shoelace-style/shoelace/dist/components/checkbox/checkbox.js';
import '@shoelace-style/shoelace/dist/components/dialog/dialog.js';
import '@shoelace-style/shoelace/dist/components/input/input.js';
import '@shoelace-style/shoelace/dist/components/option/option.js';
import '@shoelace-style/shoelace/dist/components/radio/radio.js';
import '@shoelace-style/shoelace/dist/components/radio-group/radio-group.js';
import '@shoelace-style/shoelace/dist/components/select/select.js';
import '@shoelace-style/shoelace/dist/components/switch/switch.js';
import '@shoelace-style/shoelace/dist/components/textarea/textarea.js';

window.seen = [];
document.querySelector('#root').innerHTML = `
  <form onsubmit="seen.push(Object.fromEntries(new FormData(this))); return false">
    <sl-input name=name label=Name value=Old></sl-input>
    <sl-textarea name=notes label=Notes></sl-textarea>
    <sl-select name=size label=Size><sl-option value=s>Small</sl-option><sl-option value=l>Large</sl-option></sl-select>
    <sl-checkbox name=news>News</sl-checkbox>
    <sl-switch name=dark checked>Dark</sl-switch>
    <sl-radio-group name=plan label=Plan value=free><sl-radio value=free>Free</sl-radio><sl-radio value=pro>Pro</sl-radio></sl-radio-group>
    <sl-button type=submit>Send</sl-button>
  </form>
  <sl-button id=off disabled onclick="seen.push('off')">Off</sl-button>
  <sl-button onclick="this.nextElementSibling.show()">Delete</sl-button>
  <sl-dialog label="Sure?"><sl-button slot=footer onclick="seen.push('yes'); this.parentNode.hide()">Yes</sl-button></sl-dialog>`;
