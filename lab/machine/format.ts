import { Document, isScalar, visit } from 'yaml';

/** A machine, resolved or not, as the text of a machine file. */
export function formatMachine(config: object): string {
  const document = new Document(config, { aliasDuplicateObjects: false });
  // Lists, and the short mappings inside a section, read best on one line.
  visit(document, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Map: (_, mapping, ancestors) => void (mapping.flow = ancestors.length > 3 && mapping.items.length <= 6),
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 120 });
}
