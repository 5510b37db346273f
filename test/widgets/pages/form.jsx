import { useState } from 'react';
import { createRoot } from 'react-dom/client';

const EMPTY = { name: '', card: '', zip: '', notes: '', day: '', volume: '0', size: 's', news: false, plan: 'free' };
const TIDY = {
  card: (text) => text.replace(/\D/g, '').replace(/(\d{4})(?=\d)/g, '$1 '),
  zip: (text, old) => (/^\d*$/.test(text) ? text : old),
};

function Code() {
  const [digits, setDigits] = useState(['', '', '', '']);
  window.code = digits.join('');
  const enter = (index, { target }) => {
    setDigits(digits.with(index, target.value));
    requestAnimationFrame(() => target.nextSibling?.focus());
  };
  return (
    <p>
      {[0, 1, 2, 3].map((index) => (
        <input
          key={index}
          aria-label={`Digit ${index + 1}`}
          maxLength={1}
          size={1}
          value={digits[index]}
          onChange={(event) => enter(index, event)}
        />
      ))}
    </p>
  );
}

function Form() {
  const [state, setState] = useState(EMPTY);
  const set = (key, value) => setState({ ...state, [key]: TIDY[key]?.(value, state[key]) ?? value });
  const bind = (key) => ({ 'aria-label': key, value: state[key], onChange: ({ target }) => set(key, target.value) });
  const submit = (event) => {
    event.preventDefault();
    window.sent = [...(window.sent ?? []), state];
  };
  return (
    <form onSubmit={submit}>
      <input {...bind('name')} />
      <input {...bind('card')} />
      <input {...bind('zip')} />
      <textarea {...bind('notes')} />
      <input type="date" {...bind('day')} />
      <input type="range" {...bind('volume')} />
      <select {...bind('size')}>
        <option value="s">Small</option>
        <option value="l">Large</option>
      </select>
      <input type="checkbox" aria-label="news" checked={state.news} onChange={() => set('news', !state.news)} />
      <input type="checkbox" aria-label="locked" checked={false} onChange={() => {}} />
      <input type="radio" aria-label="pro" checked={state.plan === 'pro'} onChange={() => set('plan', 'pro')} />
      <Code />
      <button type="submit" disabled={!state.name}>
        Send
      </button>
    </form>
  );
}

createRoot(document.querySelector('#root')).render(<Form />);
