// The request editor, which takes requests in the form "GET /path {body}".

import {send} from './api.js';
import {byId} from './dom.js';

const STORAGE_KEY = 'larch.requests';
const EXAMPLE = 'GET /_cluster/health\n\nGET /_search\n{\n  "query": {"match_all": {}}\n}\n';
const START = /^[ \t]*(GET|POST|PUT|DELETE|HEAD)[ \t]+([^{\n]*)/gim;
const TAKES_LINES = /(^|\/)(_bulk|_msearch(\/template)?)$/;
// A browser cannot send a body with GET. These do the same with POST; on others, POST might write.
const READS_WITH_POST = new RegExp('(^|/)(_search(/scroll|/template)?|_msearch(/template)?|_count|_mget|_analyze'
  + '|_validate/query|_field_caps|_m?termvectors|_simulate|_execute|_render/template|allocation/explain)$');

const editor = byId('editor');
editor.value = localStorage.getItem(STORAGE_KEY) ?? EXAMPLE;
editor.addEventListener('input', () => localStorage.setItem(STORAGE_KEY, editor.value));
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    sendChosen();
  }
});
byId('send').addEventListener('click', sendChosen);

/** Text between triple quotes is a JSON string that needs no escapes, and cannot start a request. */
function parse(text) {
  const masked = text.replace(/"""[^]*?"""/g, (quoted) => '"'.repeat(quoted.length));
  const starts = [...masked.matchAll(START)];
  return starts.map((match, index) => {
    const end = starts[index + 1]?.index ?? text.length;
    const body = text.slice(match.index + match[0].length, end)
      .replace(/"""([^]*?)"""/g, (_, inner) => JSON.stringify(inner))
      .replace(/^\s*(#|\/\/).*$/gm, '')
      .trim();
    return {start: match.index, end, method: match[1].toUpperCase(), path: match[2].trim(), body};
  });
}

function chosen() {
  const {selectionStart: from, selectionEnd: to} = editor;
  const all = parse(editor.value);
  return from === to
    ? all.filter((request) => request.start <= from).slice(-1)
    : all.filter((request) => request.start < to && request.end > from);
}

async function sendChosen() {
  const requests = chosen();
  if (byId('send').ariaDisabled === 'true') {
    return;
  }
  byId('send').ariaDisabled = 'true';
  byId('reply').textContent = '';
  byId('reply-status').textContent = requests.length > 0 ? 'waiting' : 'Put the cursor in a request, such as GET /';
  try {
    for (const request of requests) {
      const started = performance.now();
      const response = await perform(request);
      const heading = requests.length > 1 ? `# ${request.method} ${request.path}: ${response.status}\n` : '';
      byId('reply').append(heading + await response.text());
      byId('reply-status').textContent = `${response.status} in ${Math.round(performance.now() - started)} ms`;
    }
  } catch (failure) {
    byId('reply-status').textContent = `No answer: ${failure.message}`;
  } finally {
    byId('send').ariaDisabled = 'false';
  }
}

/** The server does the pretty printing, because JavaScript would round long numbers. */
function perform({method, path, body}) {
  const [resource, query = ''] = path.replaceAll('#', '%23').split(/\?(.*)/);
  const target = `${resource}?${/(^|&)pretty\b/.test(query) ? '' : 'pretty&'}${query}`.replace(/&$/, '');
  if (body === '') {
    return send(method, target);
  }
  if (method === 'GET' && !READS_WITH_POST.test(resource)) {
    return send(method, `${target}&source_content_type=application/json&source=${encodeURIComponent(body)}`);
  }
  const contentType = TAKES_LINES.test(resource) ? 'application/x-ndjson' : 'application/json';
  return send(method === 'GET' ? 'POST' : method, target, `${body}\n`, contentType);
}
