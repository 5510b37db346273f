import * as Dialog from '@radix-ui/react-dialog';
import * as Select from '@radix-ui/react-select';
import { createRoot } from 'react-dom/client';

const TOWNS = Array.from({ length: 80 }, (_, index) => `Town ${index}`);
const STYLE = `
  @keyframes in { from { opacity: 0; translate: 0 60px } }
  @keyframes out { to { opacity: 0 } }
  #veil { position: fixed; inset: 0; background: #0008 }
  [role=dialog] { position: fixed; inset: 20%; background: white; animation: in .3s }
  #veil[data-state=closed], [role=dialog][data-state=closed] { animation: out .3s }
  [role=listbox] { background: white; max-height: 300px }`;
window.seen = [];

function Towns({ label, position }) {
  return (
    <Select.Root onValueChange={(town) => window.seen.push(town)}>
      <Select.Trigger aria-label={label}>
        <Select.Value placeholder="Choose" />
      </Select.Trigger>
      <Select.Portal>
        <Select.Content position={position}>
          <Select.ScrollUpButton>▲</Select.ScrollUpButton>
          <Select.Viewport>
            {TOWNS.map((town) => (
              <Select.Item key={town} value={town} disabled={town === 'Town 3'}>
                <Select.ItemText>{town}</Select.ItemText>
              </Select.Item>
            ))}
          </Select.Viewport>
          <Select.ScrollDownButton>▼</Select.ScrollDownButton>
        </Select.Content>
      </Select.Portal>
    </Select.Root>
  );
}

createRoot(document.querySelector('#root')).render(
  <main>
    <style>{STYLE}</style>
    <Towns label="From" position="item-aligned" />
    <button type="button" id="outside" onClick={() => window.seen.push('outside')}>
      Save
    </button>
    <Dialog.Root>
      <Dialog.Trigger>Edit</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay id="veil" />
        <Dialog.Content aria-describedby={undefined}>
          <Dialog.Title>Trip</Dialog.Title>
          <input aria-label="Title" defaultValue="Old" />
          <Towns label="To" position="popper" />
          <Dialog.Close onClick={() => window.seen.push(document.querySelector('[role=dialog] input').value)}>
            Save
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  </main>,
);
