import 'quill/dist/quill.snow.css';
import { basicSetup, EditorView } from 'codemirror';
import Quill from 'quill';

const root = document.querySelector('#root');
root.innerHTML = '<div id=rich style="height:200px"><p>Old <b>text</b></p><p>here</p></div><div id=code></div>';
window.quill = new Quill('#rich', { theme: 'snow' });
window.view = new EditorView({ doc: 'let a;\nlet b;', extensions: basicSetup, parent: root.querySelector('#code') });
