import { createEditor, createHttpBackend } from 'strategy-blocks/editor';

createEditor(document.getElementById('editor'), {
  backend: createHttpBackend('', { headers: () => ({ Authorization: `Bearer ${sessionStorage.token}` }) }),
  onChange({ code }) {
    document.getElementById('to-send').textContent = code ? JSON.stringify(code) : 'Not complete yet.';
  },
});
