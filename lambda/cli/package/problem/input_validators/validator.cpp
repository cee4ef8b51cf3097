// Checks standard input against the statement, to the byte. Exits with 42 if it is legal, and 43 if not.
#include <cstdio>
#include <cstdlib>
#include <vector>

const int CEILING = 1000000000, MAX_CASES = 100, MAX_ITEMS = 3000;
int line = 1;

void require(bool holds, const char* subject, const char* rule) {
  if (holds) return;
  std::fprintf(stderr, "line %d: %s %s\n", line, subject, rule);
  std::exit(43);
}

int readNumber(const char* name, int least, int most, bool endsLine) {
  long long number = 0;
  int digits = 0, c;
  for (; (c = std::getchar()) >= '0' && c <= '9'; digits++) {
    require(digits == 0 || number > 0, name, "has a leading zero");
    number = number * 10 + (c - '0');
    require(number <= most, name, "is too large");
  }
  require(digits > 0, name, "is missing");
  require(number >= least, name, "is too small");
  require(c == (endsLine ? '\n' : ' '), name, endsLine ? "must end its line, with LF and no CR" : "must be followed by one space");
  return int(number);
}

int main() {
  int items = 0;
  for (int cases = readNumber("T", 1, MAX_CASES, true); cases > 0; cases--) {
    line++;
    int n = readNumber("n", 1, MAX_ITEMS, false);
    require((items += n) <= MAX_ITEMS, "the sum of n", "is too large");
    readNumber("W", 1, CEILING, true);
    line++;
    std::vector<int> weights(n);
    for (int i = 0; i < n; i++) weights[i] = readNumber("a weight", 0, CEILING, i == n - 1);
    line++;
    for (int i = 0; i < n; i++) {
      int value = readNumber("a value", 0, CEILING, i == n - 1);
      require(weights[i] > 0 || value > 0, "an item", "has neither a weight nor a value");
    }
  }
  line++;
  require(std::getchar() == EOF, "the file", "goes on after the last case");
  return 42;
}
