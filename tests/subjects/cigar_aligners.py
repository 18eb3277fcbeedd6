"""Local aligners that answer with a CIGAR. As a program, this speaks the protocol."""

import json
import sys
from itertools import groupby


def align(a, b, match, mismatch, gap):
    """Each cell holds its score, its path and where that starts."""
    best, row = (0, "", 0, 0), [(0, "", 0, j) for j in range(len(b) + 1)]
    for i, x in enumerate(a, start=1):
        above, row = row, [(0, "", i, 0)]
        for j, y in enumerate(b, start=1):
            pair = (match, "=") if x == y else (mismatch, "X")
            steps = (above[j - 1], *pair), (above[j], gap, "I"), (row[-1], gap, "D")
            (score, path, *starts), gain, op = max(steps, key=lambda step: step[0][0] + step[1])
            row.append((score + gain, path + op, *starts) if score + gain > 0 else (0, "", i, j))
        best = max(best, *row, key=lambda cell: cell[0])
    score, path, i, j = best
    return score, "".join(f"{len([*run])}{op}" for op, run in groupby(path)), i, j


def swap(cigar):
    return cigar.translate(str.maketrans("ID", "DI"))


def exchanged(a, b, match, mismatch, gap):
    score, cigar, i, j = align(a, b, match, mismatch, gap)
    return score, swap(cigar), i, j


def from_one(a, b, match, mismatch, gap):
    score, cigar, i, j = align(a, b, match, mismatch, gap)
    return score, cigar, i + 1, j + 1


if __name__ == "__main__":
    input()
    print(json.dumps({"protocol": 1}), flush=True)
    for request in map(json.loads, sys.stdin):
        print(json.dumps({"id": request["id"], "answer": align(**request["input"])}), flush=True)
