import type { Module } from '../row';

export const XML_LIB_XML: Module[] = [
  {
    name: 'XML::LibXML',
    exports: { byDefault: [], onRequest: [] },
    example: 'use XML::LibXML;\nmy $document = XML::LibXML->load_xml(location => $path);\n$document->toFile($copy);',
    isFromCpan: true,
    rows: {
      new: { parameters: ['OPTIONS'], class: 'XML::LibXML', summary: 'Makes a parser.' },
      'load_xml load_html': {
        parameters: ['OPTIONS'],
        does: 'read',
        gives: 'outside',
        options: { location: 'PATH', IO: 'HANDLE' },
        class: 'XML::LibXML::Document',
        fails: 'dies',
        summary: 'Parses the file at `location`, the handle `IO` or the text `string`. It dies if it cannot.',
        trap: 'A handle must give bytes: open it with no encoding layer.',
      },
      parse_file: {
        parameters: ['PATH'],
        self: 'VALUE',
        does: 'read',
        gives: 'outside',
        class: 'XML::LibXML::Document',
        fails: 'dies',
        summary: 'Parses a file. It dies if it cannot.',
      },
      parse_fh: {
        parameters: ['HANDLE'],
        self: 'VALUE',
        does: 'read',
        gives: 'outside',
        class: 'XML::LibXML::Document',
        fails: 'dies',
        summary: 'Parses what is left of a handle.',
        trap: 'The handle must give bytes: open it with no encoding layer.',
      },
    },
  },
  {
    name: 'XML::LibXML::Document',
    example: 'use XML::LibXML;\nmy $document = XML::LibXML->load_xml(location => $path);\n$document->toFile($copy);',
    isFromCpan: true,
    rows: {
      toFile: {
        parameters: ['PATH'],
        self: 'VALUE',
        does: 'write',
        fails: 'dies',
        summary: 'Writes the document to a file, in its own encoding.',
      },
      toFH: {
        parameters: ['HANDLE'],
        self: 'VALUE',
        does: 'write',
        summary: 'Writes the document to a handle, as bytes in its own encoding.',
        trap: 'Give the handle no encoding layer.',
      },
    },
  },
];
