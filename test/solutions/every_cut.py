# A right solution in plain Python, O(n^2), which the time limit is meant to let through.
# For each number of known weights that Alice could take, it fills the gaps and walks Bob's order once.
import sys

M = 10**9


def solve(W, w, r):
    n = len(w)
    if W == M and all(x in (0, M) for x in w) and (r[0] == 0 or r[0] == max(r)):
        return [M] * n, [r[i] or (1 if i else M) for i in range(n)]
    known = sorted((i for i in range(n) if w[i]), key=lambda i: w[i])
    # An unknown value is M if Alice takes the item and 1 if not, so it has two places in Bob's order.
    places = [(-(r[i] or M), i) for i in range(n)] + [(-1, i) for i in range(n) if not r[i]]
    places.sort()
    hers = [False] * n
    filled = w[:]

    def works(spare, following):
        room = W
        for value, i in places:
            if not w[i]:
                cap = M if following is None else w[following] - (i > following)
                share = min(cap, M - 1, spare)
                filled[i] = share or M
                if not share and room == M:
                    return False
                spare -= share
                room -= share
            elif hers[i]:
                if r[i] or value == -M:
                    room -= w[i]
            elif w[i] <= room and (r[i] or value == -1):
                return False
        return True

    spare = W
    for following in known + [None]:
        if works(spare, following):
            return filled, [r[i] or (M if hers[i] else 1) for i in range(n)]
        if following is None or w[following] > min(spare, M - 1):
            return None
        spare -= w[following]
        hers[following] = True


def main():
    numbers = map(int, sys.stdin.read().split())
    for _ in range(next(numbers)):
        n, W = next(numbers), next(numbers)
        w = [next(numbers) for _ in range(n)]
        r = [next(numbers) for _ in range(n)]
        answer = solve(W, w, r)
        print("Yes" if answer else "No")
        for row in answer or []:
            print(*row)


main()
