import { Project } from '../../server/src/project/project';
import { withAllRules } from './core.mjs';

/** A file system that holds some texts or bytes, below /project. */
function inMemory(contents) {
  const all = new Map(Object.entries(contents).map(([name, content]) => [`/project/${name}`, Buffer.from(content)]));
  return {
    read: async (location) => all.get(location),
    sizeOf: async (location) => all.get(location).length,
    exists: async (location) => all.has(location),
    realLocationOf: async (location) => location,
    async list(folder) {
      const below = [...all.keys()].filter((it) => it.startsWith(`${folder}/`));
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
