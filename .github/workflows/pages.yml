# Publishes the site. In the repository's settings, set Pages to "GitHub Actions".
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    # As root on Debian, the task installs Chromium and the virtual serial adapters by itself.
    container:
      image: rust:bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: ~/.cache/motorbench
          key: tools-${{ hashFiles('xtask/src/tools.rs', 'Cargo.lock') }}
      # The tests leave the site that they have tested in dist/.
      - run: cargo xtask test
      - uses: actions/upload-artifact@v4
        with:
          name: archive
          path: target/motorbench-*.zip
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
