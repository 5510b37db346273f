import { BINARY } from '../commands.mjs';
import { buildBinary } from './binary.ts';
import { buildBins } from './bins.ts';
import { buildClient } from './client.ts';

await Promise.all([buildBinary(BINARY), buildClient(), buildBins()]);
