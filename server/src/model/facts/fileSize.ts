import { keep, type Fact } from './fact';

/** A number that may well be the size of a file, as the disk or a handle tells it. */
export const isFileSize: Fact<true> = { join: keep, item: keep, returned: keep, shared: keep, exported: keep };
