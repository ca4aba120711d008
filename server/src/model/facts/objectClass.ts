import { keep, type Fact } from './fact';

/** The class of an object that the model knows. */
export const objectClass: Fact<'Path::Tiny' | 'File::Temp' | 'IO::File'> = {
  // The others are handles, and go as a handle does.
  joinUntouched: (name) => (name === 'Path::Tiny' ? undefined : name),
  item: (name) => (name === 'Path::Tiny' ? name : undefined),
  returned: keep,
  shared: keep,
  exported: keep,
};
