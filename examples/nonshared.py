"""A problem of one's own: stringcheck check problem:examples/nonshared.py SOLUTION"""

from hypothesis import strategies as st

import stringcheck

dna = st.text("ACGT", min_size=1, max_size=20)


@stringcheck.problem(
    dna,
    dna,
    valid=lambda a, b: a not in b,
    ties=True,
    examples=[(("CCAAGCTGCTAGAGG", "CATGCTGGGCTGGCT"), "AA")],
    families={"runs": lambda n: ("A" * n, "A" * (n - 1))},
)
def shortest_nonshared(a, b):
    """Any shortest substring of a that is not in b."""
    for length in range(1, len(a) + 1):
        words = {a[i : i + length] for i in range(len(a) - length + 1)}
        if missing := {word for word in words if word not in b}:
            return missing
