# A tag such as v0.1.0 makes a draft release, with the command for each system and a zip of the site.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { part: site, system: ubuntu-latest }
          - { part: source, system: ubuntu-latest }
          # The oldest at hand, so that the command runs with an older C library too.
          - { part: command, system: ubuntu-22.04 }
          - { part: command, system: ubuntu-22.04-arm }
          - { part: command, system: macos-latest }
          - { part: command, system: windows-latest }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          # Cargo cannot install from a shallow clone.
          fetch-depth: 0
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/release ${{ matrix.part }} "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.part }}-${{ matrix.system }}
          path: release/*

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum -- lotwise-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes -- lotwise-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
