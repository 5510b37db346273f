import { tabs } from './agent/tabs.ts';
import { devices } from './devices.ts';
import { elementReads } from './element-reads.ts';
import { evaluation } from './evaluate.ts';
import { fillForm } from './fill-form.ts';
import { forms } from './forms.ts';
import type { Handlers } from './handler.ts';
import { navigation } from './navigate.ts';
import { networkHandlers } from './network/handlers.ts';
import { pageEvents } from './page-events.ts';
import { pages } from './pages.ts';
import { pointer } from './pointer.ts';
import { recordsHandlers } from './records/handlers.ts';
import { screenshots } from './screenshot.ts';
import { stateHandlers } from './state/handlers.ts';
import { textEntry } from './text-entry.ts';
import { uploads } from './upload.ts';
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
