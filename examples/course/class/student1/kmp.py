def borders(pattern):
    border, k = [0] * len(pattern), 0
    for i in range(1, len(pattern)):
        while k and pattern[i] != pattern[k]:
            k = border[k - 1]
        k += pattern[i] == pattern[k]
        border[i] = k
    return border


def search(text, pattern):
    border, starts, k = borders(pattern), [], 0
    for i, symbol in enumerate(text):
        while k and symbol != pattern[k]:
            k = border[k - 1]
        k += symbol == pattern[k]
        if k == len(pattern):
            starts.append(i - k + 1)
            k = border[k - 1]
    return starts
