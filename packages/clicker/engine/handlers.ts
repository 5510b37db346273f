import { devices } from './act/devices.ts';
import { fillForm } from './act/fill-form.ts';
import { forms } from './act/forms.ts';
import { pointer } from './act/pointer.ts';
import { textEntry } from './act/text-entry.ts';
import { uploads } from './act/upload.ts';
import { tabs } from './agent/tabs.ts';
import { elementReads } from './element-reads.ts';
import { evaluation } from './evaluate.ts';
import type { Handlers } from './handler.ts';
import { navigation } from './navigation/navigate.ts';
import { networkHandlers } from './network/handlers.ts';
import { pageEvents } from './page-events.ts';
import { pages } from './pages.ts';
import { recordsHandlers } from './records/handlers.ts';
import { screenshots } from './screenshot.ts';
import { stateHandlers } from './state/handlers.ts';
import { viewing } from './view/handlers.ts';
import { waiting } from './wait.ts';

export const handlers: Handlers = {
  ...devices,
  ...elementReads,
  ...evaluation,
  ...forms,
  ...navigation,
  ...pageEvents,
  ...pages,
  ...pointer,
  ...screenshots,
  ...textEntry,
  ...uploads,
  ...waiting,
  ...viewing,
  ...networkHandlers,
  ...stateHandlers,
  ...recordsHandlers,
  fillForm,
  tabs,
  history: ({ action }, call) => {
    call.goal = action === 'reload' ? action : `go ${action}`;
    return navigation[action]({}, call);
  },
};
