// Judges an output, with the same rulings as `knapsack check`.
//   checker INPUT ANSWER FEEDBACK_DIR < OUTPUT        Kattis: 42 accepted, 43 wrong, 3 FAIL
//   checker INPUT OUTPUT [ANSWER [REPORT [-appes]]]   testlib: 0 ok, 1 wrong answer, 2 wrong output format, 3 FAIL
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <string>
#include <utility>
#include <vector>
using namespace std;
using Row = vector<long long>;

const long long CEILING = 1000000000;
const size_t MAX_WORD = 64;

enum Outcome { ACCEPTED, WRONG_ANSWER, WRONG_FORMAT, JURY_FAULT };
const char* const NAMES[] = {"ok", "wrong answer", "wrong output format", "FAIL"};
const char* const XML_NAMES[] = {"accepted", "wrong-answer", "presentation-error", "fail"};

struct Ruling {
  Outcome outcome;
  string message;
};

struct Case {
  long long capacity;
  Row weights, values;
};

// A file as words between white space. What is not as expected throws a Ruling that blames the file's author.
class Words {
 public:
  string word;  // The next one, or "" at the end.

  Words(const string& path, Outcome blame, const string& label) : path(path), blame(blame), label(label) {
    file = path == "-" ? stdin : fopen(path.c_str(), "rb");
    // As in testlib, a solution that wrote no file has a format error.
    if (!file && blame == JURY_FAULT) throw Ruling{JURY_FAULT, "cannot read " + path};
    advance(true);
  }

  void advance(bool atStart = false) {
    word.clear();
    for (int c; file && word.size() <= MAX_WORD && (c = getc(file)) != EOF;) {
      if (c != ' ' && c != '\n' && c != '\r' && c != '\t') word += char(c);
      else if (!word.empty()) break;
      if (atStart && word == "\xef\xbb\xbf") word.clear();
    }
    if (file && ferror(file)) throw Ruling{JURY_FAULT, "cannot read " + path};
  }

  // No plus sign, no leading zero, no minus zero.
  bool atInteger() const {
    size_t start = word[0] == '-';
    return word.size() > start && word.size() <= MAX_WORD && (word[start] != '0' || word == "0") &&
           word.find_first_not_of("0123456789", start) == string::npos;
  }

  // One that is too large for 64 bits is read as the largest that fits.
  long long integer(const string& name) {
    expect(atInteger(), name + " as a plain integer");
    long long number = strtoll(word.c_str(), nullptr, 10);
    advance();
    return number;
  }

  Row row(const string& name, size_t size) {
    Row numbers;
    for (size_t item = 1; item <= size; item++) numbers.push_back(integer(name + " " + to_string(item)));
    return numbers;
  }

  bool saysYes() {
    string lower = word;
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
    expect(lower == "yes" || lower == "no", "Yes or No");
    advance();
    return lower == "yes";
  }

  void expect(bool holds, const string& what) const {
    if (holds) return;
    string found = word.empty() ? "the file has ended" : "found \"" + word + '"';
    throw Ruling{blame, label + "expected " + what + ", but " + found};
  }

 private:
  FILE* file;
  string path;
  Outcome blame;
  string label;
};

string inCase(size_t number) { return "case " + to_string(number) + ": "; }

vector<Case> readCases(Words input) {
  vector<Case> cases;
  auto require = [&](bool holds) {
    if (!holds) throw Ruling{JURY_FAULT, "bad input: " + inCase(cases.size() + 1) + "a number breaks the statement"};
  };
  long long count = input.integer("T");
  for (require(count >= 1); count > 0; count--) {
    long long n = input.integer("n"), capacity = input.integer("W");
    require(n >= 1 && capacity >= 1 && capacity <= CEILING);
    Row w = input.row("the weight of item", n), r = input.row("the value of item", n);
    for (int i = 0; i < n; i++) require(min(w[i], r[i]) >= 0 && max(w[i], r[i]) >= 1 && max(w[i], r[i]) <= CEILING);
    cases.push_back({capacity, w, r});
  }
  input.expect(input.word.empty(), "nothing after the last case");
  return cases;
}

// The items by rising (+1) or falling (-1) key, and on a tie by index.
vector<int> sortedBy(const Row& keys, int sign) {
  vector<int> items(keys.size());
  iota(items.begin(), items.end(), 0);
  stable_sort(items.begin(), items.end(), [&](int a, int b) { return sign * keys[a] < sign * keys[b]; });
  return items;
}

// The first item that Bob takes and Alice does not, from 1. If there is none, 0: they agree.
int partingItem(const Case& filled) {
  vector<bool> hers(filled.weights.size());
  long long room = filled.capacity;
  for (int i : sortedBy(filled.weights, 1)) {
    if (filled.weights[i] > room) break;
    room -= filled.weights[i];
    hers[i] = true;
  }
  room = filled.capacity;
  for (int i : sortedBy(filled.values, -1)) {
    if (filled.weights[i] > room) continue;
    if (!hers[i]) return i + 1;
    room -= filled.weights[i];
  }
  return 0;
}

string faultOfRow(const string& name, const Row& given, const Row& filled) {
  for (size_t i = 0; i < given.size(); i++) {
    string subject = name + " of item " + to_string(i + 1);
    if (filled[i] < 1 || filled[i] > CEILING) return "the " + subject + " is out of the range from 1 to 1000000000";
    if (given[i] && filled[i] != given[i]) return "the known " + subject + " was changed";
  }
  return "";
}

string faultOfYes(const Case& given, const Case& filled) {
  string fault = faultOfRow("weight", given.weights, filled.weights);
  if (fault.empty()) fault = faultOfRow("value", given.values, filled.values);
  int item = fault.empty() ? partingItem(filled) : 0;
  return item ? "Alice and Bob first differ on item " + to_string(item) + ": Bob takes it, and Alice does not" : fault;
}

// O(n^2). For each number of known weights that Alice could take, the unknowns put as much of her weight as
// they can as early as they can in Bob's order. He must then skip all the rest.
bool isSolvable(const Case& given) {
  const Row &w = given.weights, &r = given.values;
  int n = int(w.size());
  Case lone = given;
  vector<pair<long long, int>> places;  // Bob's order. An unknown value is the ceiling if Alice takes it, else 1.
  for (int i = 0; i < n; i++) {
    if (!w[i]) lone.weights[i] = CEILING;
    if (!r[i]) lone.values[i] = i ? 1 : CEILING, places.emplace_back(-1, i);
    places.emplace_back(r[i] ? -r[i] : -CEILING, i);
  }
  // The one way to choose an item that weighs the ceiling.
  if (!partingItem(lone)) return true;
  sort(places.begin(), places.end());

  vector<bool> hers(n);
  auto works = [&](long long spare, int next) {
    long long room = given.capacity;
    for (auto place : places) {
      int i = place.second;
      if (!r[i] && hers[i] != (place.first == -CEILING)) continue;
      long long cap = min(CEILING - 1, next < n ? w[next] - (i > next) : CEILING);
      long long taken = !w[i] ? min(cap, spare) : hers[i] ? w[i] : 0;
      if (!taken && (w[i] ? w[i] : CEILING) <= room) return false;
      if (!w[i]) spare -= taken;
      room -= taken;
    }
    return true;
  };
  long long spare = given.capacity;
  for (int next : sortedBy(w, 1)) {
    if (!w[next]) continue;
    if (works(spare, next)) return true;
    if ((spare -= w[next]) < 0 || w[next] == CEILING) return false;
    hers[next] = true;
  }
  return works(spare, n);
}

// What a right answer has shown of a case. A wrong one shows nothing.
enum Proof { NOTHING, SOLVABLE, UNSOLVABLE };

Ruling judgeOutput(const vector<Case>& cases, Words output, vector<Proof>& proofs) {
  Ruling ruling{ACCEPTED, to_string(cases.size()) + (cases.size() == 1 ? " case" : " cases")};
  size_t number = 0, rejected = 0;
  // The first case at fault is named. Surplus output is the last case's fault.
  auto reject = [&](Outcome outcome, const string& reason) {
    if (rejected != 0 && rejected != number) return;
    rejected = number;
    ruling = {outcome, inCase(max<size_t>(number, 1)) + reason};
  };
  try {
    for (const Case& given : cases) {
      number++;
      size_t n = given.weights.size();
      bool yes = output.saysYes();
      string fault;
      if (yes) {
        Row w = output.row("the weight of item", n), r = output.row("the value of item", n);
        fault = faultOfYes(given, {given.capacity, w, r});
      } else if (isSolvable(given)) {
        fault = "the answer is No, but an assignment exists";
      }
      if (fault.empty()) proofs[number - 1] = yes ? SOLVABLE : UNSOLVABLE;
      else reject(WRONG_ANSWER, fault);
    }
    output.expect(output.word.empty(), "nothing after the last case");
  } catch (const Ruling& fault) {
    if (fault.outcome == JURY_FAULT) throw;
    reject(fault.outcome, fault.message);
  }
  return ruling;
}

// Only the verdicts are read, and an empty answer is ignored.
void compareWithJury(Words jury, const vector<Proof>& proofs) {
  auto hasVerdict = [&] {
    while (jury.atInteger()) jury.advance();
    return !jury.word.empty();
  };
  if (!hasVerdict()) return;
  for (size_t at = 0; at < proofs.size(); at++) {
    string subject = inCase(at + 1) + "the jury's answer ";
    if (!hasVerdict()) throw Ruling{JURY_FAULT, subject + "has ended"};
    bool yes = jury.saysYes();
    if (proofs[at] != (yes ? UNSOLVABLE : SOLVABLE)) continue;
    string conflict = yes ? "is Yes, but no assignment exists" : "is No, but the output has a valid assignment";
    throw Ruling{JURY_FAULT, subject + conflict};
  }
  if (hasVerdict()) throw Ruling{JURY_FAULT, "the jury's answer goes on after the last case"};
}

Ruling rule(const string& input, const string& output, const string& answer) {
  try {
    vector<Case> cases = readCases(Words(input, JURY_FAULT, "bad input: "));
    vector<Proof> proofs(cases.size(), NOTHING);
    Ruling ruling = judgeOutput(cases, Words(output, WRONG_FORMAT, ""), proofs);
    if (!answer.empty()) compareWithJury(Words(answer, JURY_FAULT, "bad jury's answer: "), proofs);
    return ruling;
  } catch (const Ruling& fault) {
    return fault;
  }
}

// Plain ASCII, so that nothing in a contestant's output acts on a terminal or a page.
string printable(const string& text, bool inXml = false) {
  string shown;
  for (char c : text) {
    if (c < ' ' || c > '~') shown += '?';
    else if (inXml && string("<>&\"'").find(c) != string::npos) shown += "&#" + to_string(int(c)) + ';';
    else shown += c;
  }
  return shown;
}

string lineOf(const Ruling& ruling) { return NAMES[ruling.outcome] + (' ' + printable(ruling.message)); }

string xmlOf(const Ruling& ruling) {
  return string("<?xml version=\"1.0\" encoding=\"windows-1251\"?><result outcome = \"") + XML_NAMES[ruling.outcome] +
         "\">" + printable(ruling.message, true) + "</result>";
}

void report(Ruling& ruling, const string& path, const string& line) {
  FILE* file = fopen(path.c_str(), "wb");
  if (!file || fprintf(file, "%s\n", line.c_str()) < 0 || fclose(file)) ruling = {JURY_FAULT, "cannot write " + path};
}

bool isFolder(const string& path) {
  struct stat status;
  return stat(path.c_str(), &status) == 0 && (status.st_mode & S_IFMT) == S_IFDIR;
}

int main(int argc, char** argv) {
  vector<string> paths;
  bool asXml = false, kattis = argc > 3 && isFolder(argv[3]), wellCalled = true;
  for (int at = 1; at < argc; at++) {
    string arg = argv[at];
    if (arg == "--testset" || arg == "--group") wellCalled &= ++at < argc;
    else if (arg == "-appes" || arg == "-APPES" || arg == "--appes") asXml = true;
    else paths.push_back(arg), wellCalled &= arg.size() < 2 || arg[0] != '-';
  }
  Ruling ruling{JURY_FAULT, "usage: checker INPUT OUTPUT [ANSWER [REPORT [-appes]]], or INPUT ANSWER FEEDBACK_DIR"};
  if (kattis) {
    ruling = rule(argv[1], "-", argv[2]);
    report(ruling, argv[3] + string("/judgemessage.txt"), lineOf(ruling));
  } else if (wellCalled && paths.size() >= (asXml ? 4u : 2u) && paths.size() <= 4) {
    paths.resize(4);
    ruling = rule(paths[0], paths[1], paths[2]);
    if (!paths[3].empty()) report(ruling, paths[3], asXml ? xmlOf(ruling) : printable(ruling.message));
  }
  fprintf(stderr, "%s\n", lineOf(ruling).c_str());
  if (!kattis || ruling.outcome == JURY_FAULT) return ruling.outcome;
  return ruling.outcome == ACCEPTED ? 42 : 43;
}
