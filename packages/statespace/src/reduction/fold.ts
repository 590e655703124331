import type { Expression, Literal, Operation, VariableRead } from '@pincer/language';

/** A value for each expression, worked out once from those of its operands, and without recursion. */
export class Fold<T extends object | number> {
  private readonly known = new Map<Operation, T>();

  constructor(
    private readonly ofLeaf: (leaf: Literal | VariableRead) => T,
    private readonly ofOperation: (node: Operation, operands: T[]) => T,
  ) {}

  of(root: Expression): T {
    const open: { node: Operation; operands: T[] }[] = [];
    for (let next = root; ;) {
      let value = next.kind === 'operation' ? this.known.get(next) : this.ofLeaf(next);
      if (value === undefined) open.push({ node: next as Operation, operands: [] });
      while (open.length > 0) {
        const { node, operands } = open[open.length - 1];
        if (value !== undefined) operands.push(value);
        if (operands.length < node.operands.length) {
          next = node.operands[operands.length];
          break;
        }
        this.known.set(node, (value = this.ofOperation(node, operands)));
        open.pop();
      }
      if (open.length === 0) return value as T;
    }
  }
}
