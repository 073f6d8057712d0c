# A tag such as v0.1.0 builds the wheel, the Debian package and the image, and attaches them to a
# draft release. A run started by hand only keeps them as artifacts.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  packages:
    runs-on: ubuntu-latest
    # A wheel needs the glibc that it was built on, so this is the oldest system that we support.
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: ./run deb
      - run: ./run wheel
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$(build/bin/arctour-server --version)" = "arctour-server ${GITHUB_REF_NAME#v}"
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            build/arctour_*.deb
            build/arctour-*-manylinux_*.whl
          if-no-files-found: error

  try-wheel:
    needs: packages
    runs-on: ubuntu-latest
    container: python:3-slim
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - run: pip install ./arctour-*.whl
      - run: arctour --version
      - run: python -c 'import arctour; assert arctour.solve([(1, 2, 3), (2, 1, 4)]).cost == 7'

  image:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: docker build --tag arctour .
      - name: Tag it with its version, and save it
        run: |
          version=$(docker run --rm arctour --version | cut -d ' ' -f 2)
          docker tag arctour "arctour:$version"
          docker save "arctour:$version" | gzip >"arctour-$version-image.tar.gz"
      - uses: actions/upload-artifact@v4
        with:
          name: image
          path: arctour-*-image.tar.gz
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [try-wheel, image]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes ./arctour*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
