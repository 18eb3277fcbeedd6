"""The longest common subsequence of a and b, which have n and m symbols."""
