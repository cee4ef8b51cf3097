import { readFileSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { attempt } from '../../io/files.ts';
import { javaNames } from './java.ts';
import { STACK_KIB } from './runner.ts';

/** The command lines for one source file. An interpreter's `compile` only checks the syntax. */
export interface Recipe {
  readonly compile: readonly string[];
  readonly run: readonly string[];
  /** A copy that is compiled in place of the source. */
  readonly copy?: string;
}

/** It may write into `folder`, and nowhere else. */
type Language = (source: string, folder: string) => Recipe;

const IS_WINDOWS = process.platform === 'win32';
/** Java and Node keep their own count of the stack. They take seconds to unwind one of the full size. */
const MANAGED_STACK_KIB = STACK_KIB / 4;

const native =
  (compiler: string, standard: string): Language =>
  (source, folder) => {
    const program = join(folder, IS_WINDOWS ? 'solution.exe' : 'solution');
    return {
      compile: [compiler, '-O2', `-std=${standard}`, '-DONLINE_JUDGE', '-o', program, source, '-lm'],
      run: [program],
    };
  };

const python: Language = (source) => {
  const interpreter = IS_WINDOWS ? 'python' : 'python3';
  // py_compile would leave a __pycache__ beside the source, as would an import without -B.
  const check = 'import sys; sys.tracebacklimit = 0; compile(open(sys.argv[1], "rb").read(), sys.argv[1], "exec")';
  return { compile: [interpreter, '-c', check, source], run: [interpreter, '-B', source] };
};

const java: Language = (source, folder) => {
  const text = textOf(source);
  const { file, main } = javaNames(text);
  const copy = copyInto(folder, `${file}.java`, text);
  // Without this flag, a Java that is killed leaves a file in /tmp.
  const tidy = '-XX:-UsePerfData';
  return {
    compile: ['javac', `-J${tidy}`, '-encoding', 'UTF-8', '-cp', folder, '-d', folder, copy],
    run: ['java', tidy, '-XX:+UseSerialGC', `-Xss${MANAGED_STACK_KIB}k`, '-DONLINE_JUDGE=true', '-cp', folder, main],
    copy,
  };
};

// Beside a package.json of the user's, `require` or `import` might not work as it does on a judge.
const javaScript: Language = (source, folder) => {
  const copy = copyInto(folder, basename(source), textOf(source));
  return {
    compile: [process.execPath, '--check', copy],
    run: [process.execPath, `--stack-size=${MANAGED_STACK_KIB}`, copy],
    copy,
  };
};

/** Decoding drops a byte order mark, and mends comments in another encoding. javac refuses both. */
function textOf(source: string): string {
  return new TextDecoder().decode(attempt(`read ${source}`, () => readFileSync(source)));
}

function copyInto(folder: string, name: string, text: string): string {
  const copy = join(folder, name);
  attempt(`write ${copy}`, () => writeFileSync(copy, text));
  return copy;
}

const LANGUAGES: readonly (readonly [extensions: readonly string[], Language])[] = [
  [['.c'], native('gcc', 'gnu17')],
  [['.cpp', '.cc', '.cxx'], native('g++', 'gnu++20')],
  [['.py'], python],
  [['.java'], java],
  [['.js', '.cjs', '.mjs'], javaScript],
];

export const SOURCE_EXTENSIONS = LANGUAGES.flatMap(([extensions]) => extensions);

export function languageOf(path: string): Language | undefined {
  return LANGUAGES.find(([extensions]) => extensions.includes(extname(path)))?.[1];
}
