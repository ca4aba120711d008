import type { Model } from '../../model/model';
import { perlVersionOf } from '../../model/queries/platform';
import { importFor, MODULES } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import type { Node } from '../../syntax/tree';
import { contains, pathTo } from '../../syntax/walk';
import { Withheld, type Edit } from '../rule';
import { insert, insertAfter, insertBefore, insertFirstIn } from './edits';
import { withheld } from './repairs';

/** Adds a `use` line where it holds for the code at an offset: with the other ones, in the same package. */
export function addUse(model: Model, offset: number, line: string): Edit {
  return { ...placeUse(model, offset, line), isImport: true };
}

function placeUse(model: Model, offset: number, line: string): Edit {
  const path = pathTo(model.tree.root, offset);
  for (const node of path.toReversed()) {
    if (node.kind !== 'block') continue;
    const { statements, parent } = node;
    const opener = statements.findLastIndex((it) => it.kind === 'package' && !it.body && it.end <= offset);
    if (opener < 0 && parent && parent.kind !== 'package') continue;
    let anchor: Node | undefined = statements[opener];
    for (const statement of statements.slice(opener + 1)) {
      if (statement.kind !== 'use' || statement.end > offset) break;
      anchor = statement;
    }
    if (anchor) return insertAfter(model, anchor, line);
    if (parent) return insertFirstIn(model, node, line);
    const [first] = statements;
    if (first && first.start <= offset) return insertBefore(model, first, line);
  }
  return insert(offset, `${line}\n`);
}

/** The `use` lines that some names need at an offset, unless one of them means something else there. */
export function addImports(model: Model, offset: number, ...wanted: string[]): Edit[] | Withheld {
  const { names } = model;
  const lines = new Set<string>();
  for (const name of wanted) {
    const source = importFor(name);
    const importer = names.moduleOf(name, offset);
    const isInTime = names.uses.some((use) => use.module === importer && use.end <= offset);
    if (isInTime && (importer === source?.module || source?.module === 'Fcntl')) continue;
    if (!source || (!importer && names.isDefined(name, offset)) || (importer && importer !== source.module))
      return withheld(`The fix needs ${name}, which means something else in this file.`);
    const { module, request } = source;
    const tagged = (request.startsWith(':') ? MODULES.get(module)?.exports?.tags?.[request] : undefined) ?? [];
    const clashes = tagged.some((other) => !names.moduleOf(other, offset) && names.isDefined(other, offset));
    lines.add(request === ':DEFAULT' ? `use ${module};` : `use ${module} qw(${clashes ? name : request});`);
  }
  return [...lines].map((line) => addUse(model, offset, line));
}

/** The `use` line for a module that is called by its full name, unless the file has it. */
export function addModule(model: Model, offset: number, module: string, request = ''): Edit[] {
  const isLoaded = model.names.uses.some(
    (use) => use.module === module && use.parent && contains(use.parent, { start: offset, end: offset }),
  );
  return isLoaded ? [] : [addUse(model, offset, `use ${module}${request};`)];
}

/** Before 5.14, a handle has no methods until their module is loaded. */
export function addHandleMethods(model: Model, offset: number): Edit[] {
  const isLoaded = ['IO::Handle', 'IO::File', 'FileHandle'].some((it) => model.names.modules.has(it));
  return isLoaded || perlVersionOf(model) >= SINCE.handleMethods ? [] : addModule(model, offset, 'IO::Handle');
}

/** The same for a completion, which is offered whether or not the names can be imported. */
export function importsIfAny(model: Model, offset: number, ...wanted: string[]): Edit[] | undefined {
  const imports = addImports(model, offset, ...wanted);
  return imports instanceof Withheld ? undefined : imports;
}
