# Builds and tests the release files, and keeps them as artifacts. It publishes nothing.
name: Release files

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - run: python -m pip install -r release/requirements.txt
      - run: python release/build.py
      - run: python -m pip install target/dist/*.whl -r python/tests/requirements.txt
      - run: python -m pytest python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: mlvo-layout-${{ matrix.os }}
          path: target/dist/
          if-no-files-found: error

  npm:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: "20"
      - run: rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown --no-self-update && rustup default stable
      - run: python3 release/build.py --npm
      - uses: actions/upload-artifact@v4
        with:
          name: mlvo-layout-npm
          path: target/dist/
          if-no-files-found: error
