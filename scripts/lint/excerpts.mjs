// A rule may quote the user's code, in a message or a fix. It may not search or compare it: the text has comments
// and layout in it, which must change no finding.
const SEARCHES = /^(?:test|exec|includes|startsWith|endsWith|indexOf|lastIndexOf|has)$/;

export const noSourceText = {
  meta: {
    messages: {
      whole: 'A rule reads no text. Ask the tree or the model.',
      excerpt: 'This is source text, which a rule may only quote. Ask the tree (see syntax/shape.ts) or the model.',
    },
  },
  create(context) {
    const services = context.sourceCode.parserServices;
    const typesOf = (node) => [services.getTypeAtLocation(node)].flatMap((it) => (it.isUnion() ? it.types : it));
    const isWhole = (node) => typesOf(node).some(({ symbol }) => symbol?.name === 'Model' || symbol?.name === 'Tree');
    const refuse = (node) => {
      if (typesOf(node).some((it) => it.getProperty('isExcerpt'))) context.report({ node, messageId: 'excerpt' });
    };
    const refuseWhole = (owner, node) => {
      if (/^(?:text|code)$/.test(node?.name) && isWhole(owner)) context.report({ node, messageId: 'whole' });
    };
    return {
      MemberExpression({ object, property }) {
        refuse(object);
        refuseWhole(object, property);
      },
      ObjectPattern: (node) => node.properties.forEach(({ key }) => refuseWhole(node, key)),
      BinaryExpression({ operator, left, right }) {
        if (/^[=!]=/.test(operator) && right.name !== 'undefined') [left, right].forEach(refuse);
      },
      CallExpression({ callee, arguments: args }) {
        if (SEARCHES.test(callee.property?.name) || callee.name === 'soundsLike') args.forEach(refuse);
      },
    };
  },
};
