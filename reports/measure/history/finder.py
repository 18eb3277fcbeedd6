"""Finding a user's target at a commit, and lending it to a commit that comes before it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from reports.measure.history.checkout import Checkout
from reports.measure.history.git import Commit, Repository
from reports.measure.history.loans import Loan, is_lendable
from reports.measure.history.named import Named, Owner, absolute


@dataclass(frozen=True)
class Found:
    copy: str
    """Its name among the commit's files."""
    owner: Owner
    files: tuple[Path, ...] = ()
    """The commit's own files that it names."""
    loan: Loan = field(default_factory=Loan)


class Finder:
    """A file is the commit's own if it has one, be it under an older name. Else it is lent by the
    first of the compared commits that has it, or by the user if none does. Once one has had it, it
    can only be gone."""

    def __init__(self, repository: Repository, checkout_of: Callable[[Commit], Checkout]) -> None:
        self._repository, self._checkout_of = repository, checkout_of
        self._line: list[Commit] = []
        self._has, self._removed = cache(repository.has), cache(repository.removed)

    def among(self, commits: Sequence[Commit]) -> None:
        self._line = list(commits)

    def _is_inside(self, path: Path) -> bool:
        return self._repository.root in path.parents

    def _lender(self, path: Path) -> Commit | None:
        return next((each for each in self._line if self._has(each.hash, path)), None)

    def _is_gone(self, commit: Commit, path: Path) -> bool:
        lender, line = self._lender(path), self._line
        return bool(lender and commit in line and line.index(lender) < line.index(commit))

    def _own(self, checkout: Checkout, path: Path) -> Path | None:
        """The commit's own file for a path. One of a submodule is the commit's too."""
        commit = checkout.commit.hash
        in_module = any((each / ".git").exists() for each in filter(self._is_inside, path.parents))
        if (in_module or self._has(commit, path)) and checkout.place_of(path).is_file():
            return path
        removed = self._removed(commit, lender.hash) if (lender := self._lender(path)) else {}
        return next((old for old, new in removed.items() if new == path), None)

    def _may_borrow(self, commit: Commit, path: Path) -> bool:
        """A file that came as another of its kind went may be that one, rewritten. To lend it would
        put the later code on both sides."""
        if not (lender := self._lender(path)):
            return os.path.isfile(path)
        deleted = (old for old, new in self._removed(commit.hash, lender.hash).items() if not new)
        return not self._is_gone(commit, path) and all(old.suffix != path.suffix for old in deleted)

    def _loan(self, checkout: Checkout, path: Path) -> Loan:
        """A helper comes along if it is as new as the adapter. An older one is the library's."""
        lender = self._lender(path)

        def lacks(helper: Path) -> bool:
            return self._lender(helper) == lender and not self._own(checkout, helper)

        return Loan.of([path], lacks, self._checkout_of(lender).place_of if lender else Path)

    def loan_for(self, checkout: Checkout, paths: Sequence[Path]) -> Loan:
        """For a command, of the words that may be files. A renamed one takes its new name."""
        whole = Loan()
        for path in paths:
            if own := self._own(checkout, path):
                if own != path:
                    whole.add(path, checkout.place_of(own))
            elif self._may_borrow(checkout.commit, path):
                lender = self._lender(path)
                file = self._checkout_of(lender).place_of(path) if lender else path
                if is_lendable(self._repository, file):
                    whole.files.update(self._loan(checkout, path).files)
        return whole

    def _owner(self, paths: Sequence[Path]) -> Owner:
        return Owner.LATER_COMMIT if any(map(self._lender, paths)) else Owner.USER

    def find(self, named: Named, checkout: Checkout, is_built: bool) -> Found | None:
        """`is_built` if a command will add to the commit's files."""
        if named.words:
            return self._program(named, checkout, is_built)

        def copy(path: Path) -> str:
            return ":".join(filter(None, (str(checkout.place_of(path)), named.entry)))

        for path in named.places:
            if own := self._own(checkout, path):
                return Found(copy(own), Owner.COMMIT, (own,))
        for path in named.places:
            is_made = is_built and self._repository.ignores(path)
            if self._may_borrow(checkout.commit, path) and (self._lender(path) or not is_made):
                return Found(copy(path), self._owner([path]), loan=self._loan(checkout, path))
        if any(map(self._lender, named.places)):
            return None
        if named.is_module:  # it may be compiled, or lie on the user's path
            return Found(named.name, Owner.USER)
        path = named.places[0]
        return Found(copy(path), Owner.USER) if is_built and self._is_inside(path) else None

    def _program(self, named: Named, checkout: Checkout, is_built: bool) -> Found | None:
        loan = self.loan_for(checkout, named.places)
        loan.lay(checkout)
        own = tuple(path for path in named.places if self._own(checkout, path))
        program = absolute(named.words[0])
        is_ours = os.sep in named.words[0] and self._is_inside(program)
        if is_ours and not (is_built or checkout.place_of(program).exists()):
            return None
        lent = [path for path in loan.files if path not in own]
        owner = Owner.COMMIT if own and not lent else self._owner(lent)
        return Found(named.command_at(checkout, is_built), owner, own, loan)
