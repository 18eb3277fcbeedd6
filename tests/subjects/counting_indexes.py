"""Text indexes whose `locate` is right. They differ in their `count`."""


class NoCount:
    def __init__(self, text):
        self.text = text

    def locate(self, pattern):
        return [i for i in range(len(self.text)) if self.text.startswith(pattern, i)]


class Right(NoCount):
    def count(self, pattern):
        return len(self.locate(pattern))


class Tally(NoCount):
    count = 7


class OfNodes(NoCount):
    def count(self):
        return len(self.text)


class OfSmallerSymbols(NoCount):
    def count(self, c):
        return sum(symbol < c for symbol in self.text)


class AList(NoCount, list):
    pass


class SkipsOverlaps(NoCount):
    def count(self, pattern):
        return self.text.count(pattern)


class GivesTruth(NoCount):
    def count(self, pattern):
        return pattern in self.text


class RaisesIfAbsent(NoCount):
    def count(self, pattern):
        return {n: n for n in range(1, 9)}[len(self.locate(pattern))]
