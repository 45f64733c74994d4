# Copy to .github/workflows. It expects the crate of `reenact generate suite -o suite-tests` to be
# committed, and so needs no reenact.
name: scripts
on:
  pull_request:
  schedule:
    - cron: "0 2 * * *"

defaults:
  run:
    working-directory: suite-tests

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: taiki-e/install-action@nextest
      - run: rustup update stable
      - run: cargo nextest archive --archive-file tests.tar.zst
      - uses: actions/upload-artifact@v4
        with:
          name: tests
          path: suite-tests/tests.tar.zst

  test:
    needs: build
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        part: [1, 2]
    env:
      REENACT_REPORT: report
      REENACT_JUNIT: report/junit.xml
      REENACT_TIMEOUT: 300
    steps:
      - uses: actions/checkout@v4
      - uses: taiki-e/install-action@nextest
      - uses: actions/download-artifact@v4
        with:
          name: tests
          path: suite-tests
      # Add the application under test. `reenact doctor` says what each package is for.
      - run: sudo apt-get update && sudo apt-get install -y xvfb openbox tesseract-ocr
      - run: >-
          cargo nextest run --archive-file tests.tar.zst --workspace-remap .
          --partition count:${{ matrix.part }}/${{ strategy.job-total }} --retries 1 --no-fail-fast
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: report-${{ matrix.part }}
          path: suite-tests/report
