import type { Module } from '../row';

export const REQUESTS: Module[] = [
  {
    name: 'CGI',
    example: 'use CGI;\nmy $page = CGI->new->param(\'page\');\ndie "No such page\\n" unless $page =~ /\\A\\w+\\z/;',
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      new: { parameters: ['LIST'], class: 'CGI', summary: 'Reads the request.' },
      'param url_param multi_param': {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'The value of a field of the request. For an upload it is the name that the browser sent.',
      },
      Vars: { gives: 'request', byName: 'whenLoaded', summary: 'All the fields of the request, as a hash.' },
      ReadParse: {
        parameters: ['VALUE'],
        gives: 'requestInHash',
        byName: 'always',
        summary: 'Puts the fields of the request in `%in`, or in the hash that it is given. cgi-lib.pl has it too.',
      },
      cookie: { parameters: ['VALUE'], gives: 'request', byName: 'whenLoaded', summary: 'The value of a cookie.' },
      path_info: {
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'What follows the name of the script in the address.',
      },
      upload: {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'A handle on an uploaded file. In a string it is the name that the browser sent.',
      },
    },
  },
  {
    name: 'CGI::Simple',
    inherits: 'CGI',
    isFromCpan: true,
  },
  {
    name: 'Plack::Request',
    example: "use Plack::Request;\nmy $page = Plack::Request->new($env)->parameters->get('page');",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      new: { parameters: ['VALUE'], class: 'Plack::Request', summary: 'Reads the request.' },
      param: {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'The value of a field of the request.',
      },
      'parameters query_parameters body_parameters': {
        gives: 'request',
        byName: 'whenLoaded',
        class: 'Hash::MultiValue',
        summary: 'The fields of the request.',
      },
      path_info: { gives: 'request', byName: 'whenLoaded', summary: 'The path of the address.' },
      cookies: { gives: 'request', byName: 'whenLoaded', summary: 'The cookies, as a hash.' },
      upload: {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        class: 'Plack::Request::Upload',
        summary: 'An uploaded file, as an object.',
      },
    },
  },
  {
    name: 'Plack::Request::Upload',
    example: "my $name = $request->upload('photo')->basename;",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      filename: { self: 'NAME', gives: 'part', summary: 'The name that the browser sent.' },
      basename: {
        self: 'NAME',
        gives: 'escaped',
        summary: 'The last piece of the name that the browser sent, with odd characters replaced.',
        trap: 'It may still be the name of a file that you have.',
      },
    },
  },
  {
    name: 'Hash::MultiValue',
    example: "use Plack::Request;\nmy $page = Plack::Request->new($env)->parameters->get('page');",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      'get get_all': {
        parameters: ['VALUE'],
        self: 'NAME',
        gives: 'requestField',
        summary: 'The last value of a field, or all its values.',
      },
    },
  },
  {
    name: 'Mojolicious::Controller',
    example: "my $page = $c->req->param('page');",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      'param every_param': {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'The value of a field or of a placeholder of the route.',
      },
      cookie: { parameters: ['VALUE'], gives: 'request', byName: 'whenLoaded', summary: 'The value of a cookie.' },
      req: { byName: 'whenLoaded', class: 'Mojo::Message::Request', summary: 'The request.' },
      app: { byName: 'whenLoaded', class: 'Mojolicious', summary: 'The application.' },
    },
  },
  {
    name: 'Mojolicious',
    example: "my $path = $c->app->home->child('reports');",
    isFromCpan: true,
    rows: { home: { class: 'Mojo::File', summary: 'The folder of the application, as a path object.' } },
  },
  {
    name: 'Mojolicious::Lite',
    inherits: 'Mojolicious::Controller',
    isFromCpan: true,
  },
  {
    name: 'Mojo::Message::Request',
    example: "my $page = $c->req->param('page');",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      'param every_param': { parameters: ['VALUE'], gives: 'request', summary: 'The value of a field of the request.' },
      'json body': { gives: 'request', summary: 'The body of the request: decoded from JSON, or as bytes.' },
      upload: {
        parameters: ['VALUE'],
        gives: 'request',
        class: 'Mojo::Upload',
        summary: 'An uploaded file, as an object.',
      },
    },
  },
  {
    name: 'Mojo::Upload',
    example: "$c->req->upload('photo')->move_to($path);",
    isFromCpan: true,
    rows: {
      filename: {
        self: 'NAME',
        gives: 'part',
        summary: 'The name that the browser sent.',
        trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
      },
      move_to: {
        parameters: ['OUTPUT'],
        self: 'VALUE',
        does: 'write',
        fails: 'dies',
        summary: 'Moves the upload to a path.',
      },
    },
  },
  {
    name: 'Dancer2',
    example: "use Dancer2;\nget '/:page' => sub { return route_parameters->get('page') };",
    trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
    isFromCpan: true,
    rows: {
      'param params splat captures': {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        summary: 'What the request has in its fields, or in the placeholders of the route.',
      },
      'query_parameters body_parameters route_parameters': {
        gives: 'request',
        byName: 'whenLoaded',
        class: 'Hash::MultiValue',
        summary: 'The fields of the address, of the body or of the route.',
      },
      upload: {
        parameters: ['VALUE'],
        gives: 'request',
        byName: 'whenLoaded',
        class: 'Dancer2::Core::Request::Upload',
        summary: 'An uploaded file, as an object.',
      },
    },
  },
  {
    name: 'Dancer2::Core::Request::Upload',
    example: '$upload->copy_to($path) or die "Cannot write \'$path\': $!";',
    isFromCpan: true,
    rows: {
      filename: {
        self: 'NAME',
        gives: 'part',
        summary: 'The name that the browser sent.',
        trap: 'The visitor chooses it. As a path it may have `..` in it, and in a command a `;`.',
      },
      basename: {
        self: 'NAME',
        gives: 'baseName',
        summary: 'The last piece of the name that the browser sent.',
        trap: 'The visitor chooses it. It may have blanks or a `;` in it.',
      },
      copy_to: {
        parameters: ['OUTPUT'],
        self: 'VALUE',
        does: 'write',
        fails: 'errno',
        summary: 'Copies the upload to a path. It returns false if it cannot.',
      },
    },
  },
];
