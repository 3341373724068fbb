name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      # Git would otherwise change the line ends of the bundled schemas on Windows.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          rust-toolchain: "1.95"
          args: --release --out dist
      - name: Install it, and use both commands
        run: |
          python -m pip install --no-index dist/*.whl
          expressc validate tests/cases/parts/p1061-arm-project.stp
          step-materials --version
      - name: Pack the wheel's programs for those who have no Python
        env:
          FOLDER: expressc-${{ github.ref_name }}-${{ matrix.target }}
        run: |
          mkdir "$FOLDER"
          python -m zipfile --extract dist/*.whl unpacked
          cp unpacked/*.data/scripts/* README.md LICENSE-* "$FOLDER"
          chmod +x "$FOLDER"/expressc* "$FOLDER"/step-materials*
          if [[ $RUNNER_OS == Windows ]]; then
            python -m zipfile --create "dist/$FOLDER.zip" "$FOLDER"
          else
            tar --create --gzip --file "dist/$FOLDER.tar.gz" "$FOLDER"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Make a draft release of the wheels and the archives
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --notes "See CHANGELOG.md."
