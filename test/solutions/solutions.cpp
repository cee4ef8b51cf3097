// Two right solutions, and the mistakes that a contestant could make in them, one at a time.
//   solutions every-cut [MISTAKE]   O(n^2): fills each cut, and plays the result out before it says Yes
//   solutions one-cut [MISTAKE]     O(n log n): fills the largest safe cut, and trusts one pass of Bob
// A mistake is marked where it is made: BOTH(name) in either method, EVERY(name) or ONE(name) in that one.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <string>
#include <vector>
using namespace std;
using ll = long long;
using Row = vector<ll>;
using Items = vector<int>;

static string mistake;
#define BOTH(name) ([] { static const bool made = mistake == #name; return made; }())
#define EVERY BOTH
#define ONE BOTH

const ll M = 1000000000;
static bool playsOut;
static int n;
static ll W;
static Row w, r, filledW, filledR;
static Items known, openItems, place;  // Alice's order, Bob's order, and each item's place in `known`
struct Slot { ll value; int item; bool inside, outside; };
static vector<Slot> slots;  // Bob's order. An item of unknown value stands twice.

static ll wrapped(ll sum, bool wraps) { return wraps ? int(sum) : sum; }

/** Sorts by `key`, and equal keys by index: rising, falling, or as std::sort leaves them. */
template <class Key> static void order(Items& items, Key key, bool falling, bool unstable) {
  sort(items.begin(), items.end(), [&](int a, int b) {
    return key(a) != key(b) ? key(a) < key(b) : !unstable && (falling ? a > b : a < b);
  });
}

static Items allItems() {
  Items items(n);
  iota(items.begin(), items.end(), 0);
  return items;
}

static bool agree() {
  Items alice = allItems(), bob = alice;
  order(alice, [](int i) { return filledW[i]; }, EVERY(played_alice_ties_falling), EVERY(played_alice_unstable));
  order(bob, [](int i) { return -filledR[i]; }, EVERY(played_bob_ties_falling), EVERY(played_bob_unstable));
  if (EVERY(played_alice_ties_by_value))
    stable_sort(&(alice = bob)[0], &alice[0] + n, [](int a, int b) { return filledW[a] < filledW[b]; });
  if (EVERY(played_bob_ties_by_weight))
    stable_sort(&(bob = alice)[0], &bob[0] + n, [](int a, int b) { return filledR[a] > filledR[b]; });
  vector<bool> hers(n), his(n);
  ll load = 0;
  for (int i : alice) {
    load = wrapped(load + filledW[i], EVERY(played_alice_load_in_32_bits));
    hers[i] = load + EVERY(played_alice_refuses_exact_fit) <= W;
  }
  load = 0;
  for (int i : bob) {
    his[i] = load + filledW[i] + EVERY(played_bob_refuses_exact_fit) <= W;
    if (his[i] || EVERY(played_bob_loads_what_he_skips)) load += filledW[i];
    else if (EVERY(played_bob_stops)) break;
  }
  return hers == his;
}

static void prepare() {
  known.clear(), slots.clear();
  if (!EVERY(open_items_kept_from_last_case)) openItems.clear();
  for (int i = 0; i < n; i++) (w[i] ? known : openItems).push_back(i);
  openItems.erase(remove_if(openItems.begin(), openItems.end(), [](int i) { return i >= n; }), openItems.end());
  order(known, [](int i) { return w[i]; }, BOTH(weight_ties_falling), BOTH(weight_sort_unstable));
  if (BOTH(weight_ties_by_value))
    stable_sort(known.begin(), known.end(), [](int a, int b) { return w[a] != w[b] ? w[a] < w[b] : r[a] > r[b]; });
  if (BOTH(weights_sorted_as_floats)) order(known, [](int i) { return float(w[i]); }, false, false);
  auto openKey = [](int i) { return BOTH(open_by_index) ? 0 : BOTH(open_by_rising_value) ? r[i] : -r[i]; };
  order(openItems, openKey, BOTH(open_ties_falling), BOTH(open_sort_unstable));
  place.assign(n, n);
  for (int p = 0; p < int(known.size()); p++) place[known[p]] = p;

  ll high = M + BOTH(value_above_ceiling) - BOTH(value_below_ceiling), low = 1 + BOTH(outside_value_2);
  if (BOTH(value_just_above_known)) high = *max_element(r.begin(), r.end()) + 1;
  if (BOTH(value_equal_to_best_known)) high = max(1LL, *max_element(r.begin(), r.end()));
  if (BOTH(outside_value_0)) low = 0;
  vector<Slot> all;
  for (int i = 0; i < n; i++) {
    all.push_back({r[i] ? r[i] : high, i, true, r[i] > 0});
    if (!r[i]) all.push_back({low, i, false, true});
  }
  Items at(all.size());
  iota(at.begin(), at.end(), 0);
  auto key = [&](int s) {
    bool unknown = !r[all[s].item];
    if (unknown && all[s].inside && ONE(unknown_value_wins_ties)) return -M - 1;
    if (unknown && all[s].inside && BOTH(unknown_value_loses_ties_at_top)) return -M + 1;
    if (unknown && all[s].outside && ONE(unknown_value_loses_ties)) return 0LL;
    return BOTH(values_sorted_as_floats) ? ll(float(-all[s].value)) : -all[s].value;
  };
  order(at, key, BOTH(value_ties_falling), BOTH(value_sort_unstable));
  for (int s : at) slots.push_back(all[s]);
}

static bool loneItem() {
  if (BOTH(no_lone_item) || W != M) return false;
  if (BOTH(lone_item_must_be_open) && w[0]) return false;
  if (BOTH(lone_item_needs_known_value) && !r[0]) return false;
  for (int i = 0; i < n; i++) {
    filledW[i] = w[i] ? w[i] : M;
    filledR[i] = r[i] ? r[i] : i == 0 && !BOTH(lone_value_1) ? M : BOTH(lone_rivals_at_ceiling) ? M : 1;
    if (filledW[i] < M) return false;
    if (i && filledR[i] + BOTH(lone_item_loses_ties) > filledR[0] && !ONE(lone_item_ignores_values)) return false;
  }
  return !playsOut || agree();
}

static ll capOf(int i, int k) {
  if (k == int(known.size())) return M - !BOTH(last_cut_cap_reaches_ceiling);
  int e = known[k];
  if (BOTH(cap_from_last_taken) && k) return w[known[k - 1]];
  if (BOTH(cap_ignored)) return M - 1;
  bool later = BOTH(cap_always_ties) ? false : BOTH(cap_never_ties) || (BOTH(cap_ties_falling) ? i < e : i > e);
  if (BOTH(cap_index_off_by_one)) later = i + 1 >= e;
  if (BOTH(cap_index_of_last_taken) && k) later = i > known[k - 1];
  if (BOTH(cap_index_is_place)) later = i > k;
  ll cap = w[e] - later;
  if (BOTH(cap_at_least_1)) cap = max(cap, 1LL);
  return min(cap, M - !BOTH(cap_reaches_ceiling));
}

static bool fillOpen(int k, ll spare, vector<bool>& inside) {
  ll left = openItems.size(), caps = 0;
  bool stopped = false;
  for (int i : openItems) {
    ll cap = capOf(i, k), share = min(cap, spare);
    if (BOTH(open_weigh_1)) share = min(share, 1LL);
    if (BOTH(open_share_evenly)) share = min(share, (spare + left - 1) / left);
    if (BOTH(open_leave_1_for_each)) share = min(share, max(1LL, spare - left + 1));
    if (BOTH(open_whole_cap_or_nothing) && share < cap) share = 0;
    if (BOTH(open_array_of_1024) && ll(openItems.size()) - left >= 1024) share = 0;
    if (BOTH(open_only_first) && left < ll(openItems.size())) share = 0;
    if (BOTH(caps_summed_in_32_bits)) share = max(0LL, min(cap, spare - caps)), caps = int(caps + cap);
    else spare -= share;
    if (stopped) spare += share, share = 0;
    stopped |= cap == 0 && BOTH(open_stop_at_cap_0);
    if (!share && BOTH(open_must_all_be_taken)) return false;
    ll out = BOTH(outsider_above_ceiling) ? W + 1 : M - BOTH(outsider_below_ceiling);
    if (BOTH(outsider_weighs_capacity)) out = W;
    if (BOTH(outsider_weighs_as_next) && k < int(known.size())) out = min(M, w[known[k]] + 1);
    inside[i] = share > 0, filledW[i] = share ? share : out, left--;
  }
  return !(BOTH(knapsack_must_be_full) && spare > 0 && !openItems.empty());
}

/**
 * The slow solutions add up, for each outsider until one fits, what Bob took before it. Here they count those steps
 * instead, and die after about as many as fill the time limit, so that no verdict depends on the machine.
 */
static void countCubicSteps(const vector<bool>& inside) {
  static ll steps;
  Items bob;
  for (const Slot& s : slots) if (inside[s.item] ? s.inside : s.outside) bob.push_back(s.item);
  Row room(n);
  ll left = W;
  for (int i : bob) room[i] = left, left -= inside[i] ? filledW[i] : 0;
  Items items = EVERY(slow_by_index) || EVERY(slow_by_index_downwards) ? allItems()
              : EVERY(slow_by_weight) || EVERY(slow_by_weight_downwards) ? known
              : EVERY(slow_by_value) || EVERY(slow_by_value_downwards) ? bob : Items();
  for (int i : items) {
    if (inside[i]) continue;
    if ((steps += n) > 3 * M) exit(1);
    if (filledW[i] <= room[i]) break;
  }
}

static bool tryCut(int k, ll used) {
  vector<bool> inside(n);
  filledW = w, filledR = r;
  for (int p = 0; p < k; p++) inside[known[p]] = true;
  if (!fillOpen(k, W - used - (BOTH(spare_less_1) && used < W), inside)) return false;
  for (const Slot& s : slots) if (inside[s.item] ? s.inside : s.outside) filledR[s.item] = s.value;
  if (mistake.compare(0, 4, "slow") == 0) countCubicSteps(inside);
  // Many items get a quick pass of Bob first, which spares most of the sorting.
  if (playsOut && n <= 16) return agree();
  ll room = W;
  for (const Slot& s : slots) {
    int i = s.item;
    if (inside[i] ? !s.inside : !s.outside) continue;
    if (inside[i]) { room -= filledW[i]; continue; }
    if (!r[i] && ONE(unknown_value_outsiders_unchecked)) continue;
    if (w[i] && place[i] != k && ONE(only_next_item_checked)) continue;
    if (filledW[i] + ONE(bob_refuses_exact_fit) - BOTH(bob_squeezes_in_1_more) <= room) return false;
    if (ONE(bob_stops)) break;
  }
  if (BOTH(empty_set_refused) && room == W) return false;
  return !playsOut || agree();
}

/** The weight of each cut that fits. */
static Row fittingCuts() {
  Row used{0};
  for (int i : known) {
    if (w[i] == M && !ONE(cut_holds_ceiling)) break;
    if (used.back() + w[i] + BOTH(cut_refuses_exact_fit) > W) break;
    used.push_back(used.back() + w[i]);
  }
  if (BOTH(never_all_known) && used.size() > max<size_t>(1, known.size())) used.pop_back();
  return used;
}

static bool everyCut() {
  Row used = fittingCuts();
  int last = used.size() - 1;
  if (EVERY(binary_search_up) || EVERY(binary_search_down))
    for (int low = 0, high = last;;) {
      int k = (low + high) / 2;
      if (low > high || tryCut(k, used[k])) return low <= high;
      EVERY(binary_search_up) ? low = k + 1 : high = k - 1;
    }
  bool downwards = mistake.find("downwards") != string::npos;
  for (int turn = 0; turn <= last; turn++) {
    int k = downwards ? last - turn : turn, below = last - k;
    if ((EVERY(only_first_cut) && k) || (EVERY(only_last_cut) && below)) continue;
    if (EVERY(no_empty_cut) && !k && last) continue;
    if ((EVERY(last_2_cuts) && below > 1) || (EVERY(last_10_cuts) && below > 9)) continue;
    if ((EVERY(last_100_cuts) && below > 99) || (EVERY(last_1000_cuts) && below > 999)) continue;
    if ((EVERY(first_100_cuts) && k > 99) || (EVERY(first_2000_cuts) && k > 1999)) continue;
    if ((EVERY(both_ends_3) && min(k, below) > 2) || (EVERY(both_ends_300) && min(k, below) > 299)) continue;
    if (EVERY(next_value_must_be_known) && below && !r[known[k]]) continue;
    if (EVERY(cuts_sampled) && below && k % (last / 200 + 1)) continue;
    if (EVERY(cuts_only_between_weights) && k && below && w[known[k - 1]] == w[known[k]]) continue;
    if (tryCut(k, used[k])) return true;
  }
  return false;
}

static bool oneCut() {
  Row used = fittingCuts();
  int k = used.size() - 1, size = slots.size(), drops = 0;
  static Row tree;
  if (!ONE(tree_kept_from_last_case)) tree.clear();
  tree.resize(size + 1);
  Items in(n), out(n);
  int firstOpen = -1;
  for (int s = size - 1; s >= 0; s--) {
    if (slots[s].inside) in[slots[s].item] = s;
    if (slots[s].outside) out[slots[s].item] = s;
    if (!w[slots[s].item]) firstOpen = s;
  }
  auto add = [&](int i, ll weight) {
    for (int s = in[i] + 1; s <= (ONE(tree_of_n_slots) ? n : size); s += s & -s) tree[s] += weight;
  };
  auto ahead = [&](int s) {
    ll sum = 0;
    for (; s > 0; s -= s & -s) sum += tree[s];
    return sum;
  };
  auto drop = [&] { k--, drops++, add(known[k], ONE(drop_stays_in_tree) ? 0 : -w[known[k]]); };
  for (int p = 0; p < k; p++) add(known[p], w[known[p]]);
  bool full = ONE(drop_at_any_full_cut) ? used[k] == W : used[k] == M, leads = firstOpen >= 0 && !ahead(firstOpen);
  if (full && !ONE(full_cut_kept) && (leads || (firstOpen >= 0 && ONE(full_cut_always_dropped)))) drop();
  int start = k, count = known.size();
  auto unsafe = [&](int i) {
    ll behind = used[k] - ahead(ONE(outsider_keeps_high_value) ? in[i] : out[i]);
    return behind + ONE(drop_at_near_fit) - ONE(no_drop_at_exact_fit) >= w[i];
  };
  for (int p = count - 1; p >= (ONE(dropped_items_unchecked) ? start : k); p--) {
    if ((ONE(only_heaviest_outsider) && p < count - 1) || (ONE(only_lightest_outsider) && p > k)) continue;
    while (k > ONE(never_drops_to_0) && p >= k && unsafe(known[p]) && !(ONE(at_most_64_drops) && drops == 64)) {
      drop();
      if (ONE(one_drop_for_each_outsider)) break;
    }
  }
  return tryCut(k, used[k]);
}

static bool solve() {
  prepare();
  filledW = w, filledR = r;
  ll total = accumulate(w.begin(), w.end(), ll(openItems.size()));
  if (BOTH(total_in_32_bits) || BOTH(total_unsigned) || BOTH(total_forgets_open)) {
    total = BOTH(total_unsigned) ? unsigned(total) : BOTH(total_in_32_bits) ? int(total) : total - openItems.size();
    for (int i = 0; i < n; i++) filledW[i] = max(w[i], 1LL), filledR[i] = max(r[i], 1LL);
    if (total <= W) return true;
  }
  if (BOTH(array_of_1000) && n > 1000) abort();
  if (BOTH(array_one_short) && n == 3000) w[n - 1] = r[0], prepare();
  if (BOTH(slots_array_of_4096) && slots.size() > 4096) slots.resize(4096);
  return loneItem() || (playsOut ? everyCut() : oneCut());
}

static void print(const Row& row) {
  static size_t bytes;
  for (ll number : row) bytes += to_string(number).size() + 1;
  if (ONE(output_array_of_64_KiB) && bytes > 65536) exit(0);
  for (int i = 0; i < n; i++) printf("%lld%c", row[i], i + 1 < n ? ' ' : '\n');
}

int main(int argc, char** argv) {
  playsOut = string(argv[1]) == "every-cut";
  if (argc > 2) mistake = argv[2];
  int cases;
  bool yes = false;
  if (scanf("%d", &cases) != 1) return 1;
  if (ONE(at_most_99_cases)) cases = min(cases, 99);
  while (cases-- && scanf("%d %lld", &n, &W) == 2) {
    w.resize(n), r.resize(n);
    for (Row* row : {&w, &r}) for (ll& number : *row) if (scanf("%lld", &number) != 1) return 1;
    if (ONE(input_array_of_64_KiB) && ftell(stdin) > 65536) return 0;
    yes = solve() || (yes && ONE(verdict_kept_from_last_case));
    puts(yes ? "Yes" : "No");
    if (yes) print(filledW), print(ONE(values_left_at_0) ? r : filledR);
  }
}
