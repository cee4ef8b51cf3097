// O(n log n). The common set holds the k lightest items of known weight (the cut), and some open items: those of
// unknown weight. Bob must find each outsider too heavy, so as much weight as can be should come before it for him.
// A cut is safe if it fits, and each outsider outweighs the part of the cut that Bob meets after it.
// If any cut works, the largest safe one does.
#include <algorithm>
#include <iostream>
#include <numeric>
#include <vector>
using namespace std;

const int M = 1000000000;
int n, W;
vector<int> w, r;

// Bob's order, as pairs of (-value, item).
using Place = pair<int, int>;

// An item that weighs M can be chosen only alone, and only if every item weighs M.
bool fillLoneItem() {
  if (W != M) return false;
  for (int i = 0; i < n; i++)
    if ((w[i] && w[i] < M) || (r[0] && r[i] > r[0])) return false;
  for (int i = 0; i < n; i++) w[i] = M, r[i] = r[i] ? r[i] : i ? 1 : M;
  return true;
}

int largestSafeCut(const vector<int>& known, const vector<int>& open) {
  int count = known.size(), k = 0;
  long long used = 0;
  vector<Place> places;
  auto inside = [&](int i) { return Place(-(r[i] ? r[i] : M), i); };
  for (; k < count && w[known[k]] < M && used + w[known[k]] <= W; k++) {
    used += w[known[k]];
    places.push_back(inside(known[k]));
  }
  sort(places.begin(), places.end());
  auto before = [&](Place place) { return int(lower_bound(places.begin(), places.end(), place) - places.begin()); };

  vector<long long> tree(k + 1);
  auto add = [&](int i, int weight) {
    for (size_t at = before(inside(i)) + 1; at < tree.size(); at += at & -at) tree[at] += weight;
  };
  auto ahead = [&](int i) {
    long long sum = 0;
    for (int at = before(Place(-max(r[i], 1), i)); at > 0; at -= at & -at) sum += tree[at];
    return sum;
  };
  auto drop = [&] {
    int i = known[--k];
    used -= w[i];
    add(i, -w[i]);
  };
  for (int p = 0; p < k; p++) add(known[p], w[known[p]]);

  // An open item that comes first for Bob fits a capacity of M at any weight, so it needs room.
  if (used == M && !open.empty() && ahead(open[0]) == 0) drop();
  for (int p = count - 1; p >= k; p--)
    while (used - ahead(known[p]) >= w[known[p]]) drop();
  return k;
}

bool fillCut() {
  vector<int> known, open, order(n);
  for (int i = 0; i < n; i++) (w[i] ? known : open).push_back(i);
  auto lighter = [](int a, int b) { return w[a] < w[b]; };
  auto better = [](int a, int b) { return r[a] > r[b]; };
  stable_sort(known.begin(), known.end(), lighter);
  stable_sort(open.begin(), open.end(), better);
  int count = known.size(), k = largestSafeCut(known, open), spare = W;

  vector<bool> chosen(n);
  for (int p = 0; p < k; p++) chosen[known[p]] = true, spare -= w[known[p]];
  for (int i : known) r[i] = r[i] ? r[i] : chosen[i] ? M : 1;
  for (int i : open) {
    // Alice must meet it before the first known weight that she leaves.
    int cap = k == count ? M : w[known[k]] - (i > known[k]);
    int share = min({cap, M - 1, spare});
    chosen[i] = share > 0;
    w[i] = share ? share : M;
    spare -= share;
  }

  iota(order.begin(), order.end(), 0);
  stable_sort(order.begin(), order.end(), better);
  int room = W;
  for (int i : order) {
    if (chosen[i]) room -= w[i];
    else if (w[i] <= room) return false;
  }
  return true;
}

int main() {
  int cases;
  for (cin >> cases; cases > 0; cases--) {
    cin >> n >> W;
    w.resize(n), r.resize(n);
    for (int& weight : w) cin >> weight;
    for (int& value : r) cin >> value;
    if (!fillLoneItem() && !fillCut()) {
      cout << "No\n";
      continue;
    }
    cout << "Yes\n";
    for (int i = 0; i < n; i++) cout << w[i] << " \n"[i == n - 1];
    for (int i = 0; i < n; i++) cout << r[i] << " \n"[i == n - 1];
  }
}
