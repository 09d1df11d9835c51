# A tag such as v1.2.3 builds the three packages, and attaches them to its release with their checksums.
# This file has only been linted, and has not run on GitHub yet. .ci/run runs the same two scripts.
name: Release

on:
  push:
    tags: ["v*"]

permissions: {}

jobs:
  build:
    runs-on: ubuntu-latest
    # A package needs a system at least as new as the one that built it.
    container: debian:12
    permissions:
      contents: read
    steps:
      - run: |
          apt-get update
          DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
            ca-certificates cargo-web debhelper gcc git libc6-dev lintian mmdebstrap \
            gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabi libc6-dev-armel-cross
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: debian/release "$GITHUB_REF_NAME"
      - run: tests/portability depends
      - uses: actions/upload-artifact@v6
        with:
          name: packages
          path: |
            target/debian/*.deb
            target/debian/SHA256SUMS

  # A job of its own, so that no crate's build script runs beside a token that can write.
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: packages
      # The release exists already if the tag was made with it, on GitHub's page.
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes ./* || gh release upload "$GITHUB_REF_NAME" ./*
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
