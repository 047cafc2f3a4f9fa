# Copy to .github/workflows/karpcheck.yml. List karpcheck (a git URL or a wheel) and pytest in requirements.txt.
name: karpcheck
on: [push, pull_request]
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install -r requirements.txt
      - run: pytest
      - run: karpcheck verify proof.py --max-size 6 --out run --junit run/junit.xml
      - if: always()
        run: test ! -f run/results.json || karpcheck report run
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: karpcheck
          path: run
