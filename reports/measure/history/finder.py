"""Finding a user's target at a commit, and lending it to a commit that comes before it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reports.measure.history.checkout import Checkout
from reports.measure.history.git import Commit, Repository
from reports.measure.history.loans import Loan, is_lendable
from reports.measure.history.named import Named, Owner


@dataclass(frozen=True)
class Found:
    copy: str
    """Its name among the commit's files."""
    owner: Owner
    loan: Loan


class Finder:
    """A file is the commit's own if it has one. Else it is lent by the first of the compared
    commits that has it, or by the user if none does. Once one has had it, it can only be gone."""

    def __init__(self, repository: Repository, checkout_of: Callable[[Commit], Checkout]) -> None:
        self._repository, self._checkout_of = repository, checkout_of
        self._line: list[Commit] = []
        self._has = cache(repository.has)

    def among(self, commits: Sequence[Commit]) -> None:
        self._line = list(commits)

    def _lender(self, path: Path) -> Commit | None:
        inside = self._line if path.is_relative_to(self._repository.root) else []
        return next((each for each in inside if self._has(each.hash, path)), None)

    def _is_gone(self, commit: Commit, path: Path) -> bool:
        lender, line = self._lender(path), self._line
        return bool(lender and commit in line and line.index(lender) < line.index(commit))

    def loan(self, checkout: Checkout, path: Path) -> Loan:
        """A helper comes along if it is as new as the adapter. An older one is the library's."""
        lender = self._lender(path)

        def lacks(helper: Path) -> bool:
            return self._lender(helper) == lender and not self._has(checkout.commit.hash, helper)

        return Loan.of([path], lacks, self._checkout_of(lender).place_of if lender else Path)

    def loan_for(self, checkout: Checkout, paths: Sequence[Path]) -> Loan:
        """For a command, of the words that may be files."""
        commit, whole = checkout.commit, Loan()
        for path in paths:
            if not (self._has(commit.hash, path) or self._is_gone(commit, path)):
                lender = self._lender(path)
                file = self._checkout_of(lender).place_of(path) if lender else path
                if is_lendable(self._repository, file):
                    whole.files.update(self.loan(checkout, path).files)
        return whole

    def _owner(self, paths: Sequence[Path]) -> Owner:
        return Owner.LATER_COMMIT if any(map(self._lender, paths)) else Owner.USER

    def _is_own(self, checkout: Checkout, path: Path) -> bool:
        """A file of a submodule is the commit's too."""
        in_module = any((each / ".git").exists() for each in path.parents if self._is_below(each))
        own = in_module or self._has(checkout.commit.hash, path)
        return own and checkout.place_of(path).is_file()

    def _is_below(self, folder: Path) -> bool:
        return self._repository.root in folder.parents

    def find(self, named: Named, checkout: Checkout, is_built: bool) -> Found | None:
        """`is_built` if a command will add to the commit's files."""
        if named.words:
            return self._program(named, checkout, is_built)

        def at(path: Path, owner: Owner, loan: Loan) -> Found:
            loan.lay(checkout)
            copy = ":".join(filter(None, (str(checkout.place_of(path)), named.entry)))
            return Found(copy, owner, loan)

        for path in named.places:
            if self._is_own(checkout, path):
                return at(path, Owner.COMMIT, Loan())
        if any(self._is_gone(checkout.commit, path) for path in named.places):
            return None
        for path in named.places:
            is_made = is_built and self._repository.ignores(path) and not self._lender(path)
            if not is_made and (self._lender(path) or os.path.isfile(path)):
                return at(path, self._owner([path]), self.loan(checkout, path))
        if named.is_module:  # it may be compiled, or lie on the user's path
            return Found(named.name, Owner.USER, Loan())
        is_made = is_built and self._is_below(named.places[0])
        return at(named.places[0], Owner.USER, Loan()) if is_made else None

    def _program(self, named: Named, checkout: Checkout, is_built: bool) -> Found | None:
        loan = self.loan_for(checkout, named.places)
        loan.lay(checkout)
        program = Path(os.path.realpath(named.words[0]))
        is_ours = os.sep in named.words[0] and self._is_below(program)
        if is_ours and not (is_built or checkout.place_of(program).exists()):
            return None
        return Found(named.command_at(checkout), self._owner(list(loan.files)), loan)
