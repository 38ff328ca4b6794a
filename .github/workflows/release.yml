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
          - { part: site, system: ubuntu-24.04 }
          - { part: source, system: ubuntu-24.04 }
          # In an older system, so that the command runs with an older C library too.
          - { part: command, system: ubuntu-24.04, container: "ubuntu:22.04" }
          - { part: command, system: ubuntu-24.04-arm, container: "ubuntu:22.04" }
          - { part: command, system: macos-latest }
          - { part: command, system: windows-latest }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - name: Install what the container lacks
        if: matrix.container
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends build-essential ca-certificates curl git python3
          curl --proto =https -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - uses: actions/checkout@v6
        with:
          # Cargo cannot install from a shallow clone.
          fetch-depth: 0
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: scripts/release ${{ matrix.part }} "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.part }}-${{ matrix.system }}
          path: release/*

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum -- lotwise-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes -- lotwise-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
