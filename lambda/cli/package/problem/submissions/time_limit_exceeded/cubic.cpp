// Right, but O(n^3). It tries each number of known weights that Alice could take (the cut), and for each item
// that is left out, adds up afresh what Bob took before it. It stops at the first item that he has room for.
#include <algorithm>
#include <iostream>
#include <utility>
#include <vector>
using namespace std;

const int M = 1000000000;
int n, W;
vector<int> givenW, givenR, w, r;
vector<bool> chosen;

bool bobSkipsTheRest() {
  for (int j = 0; j < n; j++) {
    if (chosen[j]) continue;
    long long taken = 0;
    for (int i = 0; i < n; i++)
      if (make_pair(-r[i], i) < make_pair(-r[j], j) && chosen[i]) taken += w[i];
    if (taken + w[j] <= W) return false;
  }
  return true;
}

void fillValues() {
  for (int i = 0; i < n; i++) r[i] = givenR[i] ? givenR[i] : chosen[i] ? M : 1;
}

// An item that weighs M can be chosen only alone, and only if every item weighs M.
bool fillLoneItem() {
  if (W != M) return false;
  for (int weight : givenW)
    if (weight && weight < M) return false;
  w.assign(n, M), chosen.assign(n, false);
  chosen[0] = true;
  fillValues();
  return bobSkipsTheRest();
}

bool fillSomeCut() {
  vector<int> known, open;
  for (int i = 0; i < n; i++) (givenW[i] ? known : open).push_back(i);
  stable_sort(known.begin(), known.end(), [](int a, int b) { return givenW[a] < givenW[b]; });
  stable_sort(open.begin(), open.end(), [](int a, int b) { return givenR[a] > givenR[b]; });
  w = givenW, chosen.assign(n, false);
  for (int k = 0, count = known.size(), room = W;; k++) {
    int spare = room;
    for (int i : open) {
      int share = min({k == count ? M : w[known[k]] - (i > known[k]), M - 1, spare});
      chosen[i] = share > 0;
      w[i] = share ? share : M;
      spare -= share;
    }
    fillValues();
    if (bobSkipsTheRest()) return true;
    if (k == count || w[known[k]] > min(room, M - 1)) return false;
    room -= w[known[k]];
    chosen[known[k]] = true;
  }
}

int main() {
  int cases;
  for (cin >> cases; cases > 0; cases--) {
    cin >> n >> W;
    givenW.resize(n), givenR.resize(n), r.resize(n);
    for (int& weight : givenW) cin >> weight;
    for (int& value : givenR) cin >> value;
    if (!fillLoneItem() && !fillSomeCut()) {
      cout << "No\n";
      continue;
    }
    cout << "Yes\n";
    for (int i = 0; i < n; i++) cout << w[i] << " \n"[i == n - 1];
    for (int i = 0; i < n; i++) cout << r[i] << " \n"[i == n - 1];
  }
}
