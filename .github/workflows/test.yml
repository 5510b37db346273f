name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm test

  # In a container the scripts are root, and so install the browser and QEMU by themselves.
  release-check:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: npm run release-check
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/release

  # The cross-compiled tarballs, on the real systems, with the real download of Chrome for Testing.
  installed:
    needs: release-check
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, platform: linux-x64, node: 18 }
          - { os: ubuntu-24.04-arm, platform: linux-arm64, node: 22 }
          - { os: macos-15-intel, platform: darwin-x64, node: 22 }
          - { os: macos-15, platform: darwin-arm64, node: 24 }
          - { os: windows-2025, platform: win32-x64, node: 24 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: release
      - name: Install and take a screenshot
        run: |
          mkdir 'mon café' && cd 'mon café' && npm init -y
          main=$(head -1 ../release/SHA256SUMS | cut -d ' ' -f 3)
          npm install --foreground-scripts "../release/$main" ../release/*-${{ matrix.platform }}-*.tgz
          npx --no -- clicker screenshot 'data:text/html,<h1>Hello</h1>' -o shot.png --headless
          test -s shot.png
      - name: Verify the signature
        if: runner.os == 'macOS'
        run: codesign --verify --strict --verbose mon*/node_modules/@*/${{ matrix.platform }}/bin/clicker
