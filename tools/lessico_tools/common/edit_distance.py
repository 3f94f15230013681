from collections.abc import Sequence


def edit_distance(truth: Sequence[str], guess: Sequence[str]) -> int:
    """The fewest substitutions, insertions and deletions that turn one into the other."""
    row = list(range(len(guess) + 1))
    for i, wanted in enumerate(truth, 1):
        diagonal, row[0] = row[0], i
        for j, given in enumerate(guess, 1):
            diagonal, row[j] = row[j], min(diagonal + (wanted != given), row[j] + 1, row[j - 1] + 1)
    return row[-1]
