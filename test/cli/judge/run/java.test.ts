import { javaNames } from '../../../../lambda/cli/judge/run/java.ts';

const MAIN = '{ public static void main(String[] args) {} }';

it.each([
  ['a public class', `public final class H ${MAIN}`, 'H', 'H'],
  ['no public class', `class Reader {} class Solver ${MAIN}`, 'Main', 'Solver'],
  ['a main outside the public class', `public class Reader {} class Solver ${MAIN}`, 'Reader', 'Solver'],
  ['two mains', `class Test ${MAIN} public class H ${MAIN}`, 'H', 'H'],
  ['no main', 'public class H<T>{}', 'H', 'H'],
  ['a public inner class', `class A { public class B ${MAIN} } class C ${MAIN}`, 'Main', 'C'],
  ['a package', `/* x */ package a.b;\npublic record R(int x) ${MAIN}`, 'R', 'a.b.R'],
  ['comments', `// public class A {\n/* public class B {\n*/ public enum C ${MAIN}`, 'C', 'C'],
  ['literals', `class A { char c = '{'; String s = "\\"{", t = """\n{"""; } public interface B ${MAIN}`, 'B', 'B'],
  ['no class', '{ void main() {} }', 'Main', 'Main'],
])('finds the names in a source with %s', (_, source, file, main) => {
  expect(javaNames(source)).toEqual({ file, main });
});
