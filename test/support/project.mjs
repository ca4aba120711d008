import { Project } from '../../server/src/project/project';
import { withAllRules } from './core.mjs';

/** A file system that holds some texts or bytes, below a root. */
export function inMemory(contents, { root = '/project', ignoresCase = false } = {}) {
  const folded = (location) => (ignoresCase ? location.toLowerCase() : location);
  const locations = Object.keys(contents).map((name) => `${root}/${name}`);
  const all = new Map(Object.values(contents).map((content, i) => [folded(locations[i]), Buffer.from(content)]));
  const allBelow = (folder) => locations.filter((it) => folded(it).startsWith(`${folded(folder)}/`));
  const read = async (location) => all.get(folded(location)) ?? Promise.reject(new Error('no such file'));
  return {
    read,
    sizeOf: async (location) => (await read(location)).length,
    exists: async (location) => all.has(folded(location)) || allBelow(location).length > 0,
    realLocationOf: async (location) => location,
    async list(folder) {
      const below = allBelow(folder);
      const paths = new Map(below.map((it) => it.slice(folder.length + 1).split('/')).map((it) => [it[0], it.length]));
      return [...paths].map(([name, depth]) => ({ name, kind: depth > 1 ? 'folder' : 'file', isLink: false }));
    },
  };
}

/** Gives the function that tells a document of main.pl what lies around it. */
export function projectOf(files) {
  const project = new Project(inMemory({ ...files, 'main.pl': '' }));
  const place = {
    location: '/project/main.pl',
    folder: '/project',
    root: '/project',
    includePaths: [],
    readsData: true,
  };
  return (document) => project.settle(document, place, true);
}

/** The document of a text that lies among some files, with every rule on. */
export const inProject = (text, files) => projectOf(files)(withAllRules(text));
