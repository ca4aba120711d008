import { addTo } from '../../common/collections';
import type { Sigil, Variable } from '../../syntax/tree';
import type { PerlSymbol } from './symbols';

/** A table for each sigil, which saves joining it to the name at every use. */
export class SigilMap<Item> {
  private readonly scalars = new Map<string, Item>();
  private readonly others = new Map<Sigil, Map<string, Item>>();

  of(sigil: Sigil): Map<string, Item> {
    if (sigil === '$') return this.scalars;
    const table = this.others.get(sigil) ?? new Map<string, Item>();
    if (table.size === 0) this.others.set(sigil, table);
    return table;
  }
}

/** The lexicals that can be seen at the place that is being bound. */
export class Scopes {
  /** For each name, the symbols that it has in the open scopes, innermost last. */
  private readonly lexicals = new SigilMap<PerlSymbol[]>();
  private readonly declared: PerlSymbol[][] = [];

  /** What `undeclare` goes back to. */
  get mark(): number {
    return this.declared.length;
  }

  find(sigil: Sigil, name: string): PerlSymbol | undefined {
    const visible = this.lexicals.of(sigil).get(name);
    return visible?.length ? visible[visible.length - 1] : undefined;
  }

  declare({ sigil, name }: Variable, symbol: PerlSymbol): void {
    this.declared.push(addTo(this.lexicals.of(sigil), name, symbol));
  }

  undeclare(mark: number): void {
    while (this.declared.length > mark) this.declared.pop()?.pop();
  }
}
