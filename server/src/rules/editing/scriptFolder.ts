import { Model } from '../../model/model';
import type { Node } from '../../syntax/tree';
import type { Repair } from '../rule';
import { replace } from './edits';
import { addModule } from './imports';
import { fixOf, NO_FIT, withheld } from './repairs';
import { quote } from './strings';

/** Makes a relative path, which is written out, start from the folder of the script. */
export function fromScriptFolder(model: Model, string: Node, path: string): Repair {
  if (/^#!.*\s-\w*T/.test(model.text)) return withheld('Under -T the folder of the script is tainted.');
  const code = quote(model, [{ code: '$FindBin::Bin' }, `/${path}`]);
  return fixOf(
    'Start from $FindBin::Bin',
    addModule(model, string.start, 'FindBin'),
    code ? replace(string, code) : NO_FIT,
  );
}
