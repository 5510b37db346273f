import { createRoot } from 'react-dom/client';
import { List } from 'react-window';

window.seen = [];

function Row({ index, style, ariaAttributes }) {
  return (
    <div style={style} {...ariaAttributes}>
      <span>Row {index}</span>
      <button type="button" onClick={() => window.seen.push(index)}>
        Open
      </button>
    </div>
  );
}

createRoot(document.querySelector('#root')).render(
  <List rowComponent={Row} rowCount={10_000} rowHeight={30} rowProps={{}} overscanCount={5} style={{ height: 300 }} />,
);
