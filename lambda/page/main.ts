import { InputError } from '../formats/input-error.ts';
import { SAMPLE } from '../formats/sample.ts';
import { byId } from './dom.ts';
import { clearResults, showResults } from './results.ts';
import { solveFile, textOf } from './solve-file.ts';

/** A text box grows sluggish beyond this. A larger file is solved without being shown. */
const SHOWN_BYTES = 1024 * 1024;

const form = byId<HTMLFormElement>('form');
const input = byId<HTMLTextAreaElement>('input');
const picker = byId<HTMLInputElement>('file');
const errorLine = byId('error');
const emptyHint = input.placeholder;

/** The file that was opened, until the text is edited. Its own bytes are solved, not their rendering. */
let opened: File | undefined;
/** Counts runs, so that a slow one cannot overwrite the results of a later one. */
let latestRun = 0;

async function run(file: Blob): Promise<void> {
  const thisRun = ++latestRun;
  errorLine.textContent = '';
  input.ariaInvalid = 'false';
  clearResults('Solving...');
  try {
    const solved = await solveFile(file);
    if (thisRun === latestRun) showResults(solved, pointAt);
  } catch (error) {
    if (thisRun !== latestRun) return;
    clearResults('Not solved.');
    const advice = error instanceof InputError && error.code === 'input-too-large' ? '; use the knapsack command' : '';
    errorLine.textContent = (error as Error).message + advice;
    input.ariaInvalid = 'true';
    if (error instanceof InputError) pointAt(error);
  }
}

/** Selects the error's line and scrolls it into view. */
function pointAt({ place: { line } }: InputError): void {
  const lines = input.value.split('\n');
  if (line === undefined || line > lines.length) return;
  const start = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  input.focus();
  input.setSelectionRange(start, start + lines[line - 1].length);
  input.scrollTo(0, (line - 0.5) * Number.parseFloat(getComputedStyle(input).lineHeight) - input.clientHeight / 2);
}

async function open(file: File | undefined): Promise<void> {
  if (!file) return;
  opened = file;
  const text = await textOf(file, SHOWN_BYTES);
  if (opened !== file) return;
  input.value = text ?? '';
  input.placeholder = text === undefined ? `${file.name} is not shown here.` : emptyHint;
  await run(file);
}

function forgetFile(): void {
  opened = undefined;
  input.placeholder = emptyHint;
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run(opened ?? new Blob([input.value]));
});
input.addEventListener('input', forgetFile);
input.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
byId('sample').addEventListener('click', () => {
  forgetFile();
  input.value = SAMPLE;
  form.requestSubmit();
});
byId('open').addEventListener('click', () => picker.click());
picker.addEventListener('change', () => {
  void open(picker.files?.[0]);
  // Else the same file could not be picked again after an edit.
  picker.value = '';
});
document.addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  form.classList.add('dropping');
});
document.addEventListener('dragleave', () => form.classList.remove('dropping'));
document.addEventListener('drop', (event) => {
  form.classList.remove('dropping');
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void open(event.dataTransfer.files[0]);
});
