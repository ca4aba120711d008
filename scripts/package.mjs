import { packageExtension } from './lib/package.mjs';

packageExtension();
