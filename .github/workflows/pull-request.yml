name: Pull request

on: pull_request

permissions:
  contents: read

jobs:
  spec-and-regressions:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Valgrind
        run: command -v valgrind || (sudo apt-get update -qq && sudo apt-get install -y -qq valgrind)
      - name: Install
        id: install
        run: python -m pip install --editable '.[dev,fast,peers]'
      - name: Run the spec
        run: STRINGCHECK_THOROUGH=1 pytest tests/test_spec.py -n auto --dist loadgroup
      # HEAD is the merge of the pull request, and its first parent is the base branch.
      - name: Look for regressions
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: stringcheck regress HEAD^ HEAD --json regress.json --markdown "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: regress
          path: regress.json
          if-no-files-found: ignore
