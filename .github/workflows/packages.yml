# Builds, tests and packages OreStat for Linux, Windows and macOS, and joins the builds into one zip.
name: Packages

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  GLPK: "5.0"
  HIGHWAY: "1.2.0"

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        debian: [bookworm, trixie]
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
      - run: scripts/test
      - run: cpack --config build/CPackConfig.cmake -G ZIP -B packages
      - uses: actions/upload-artifact@v4
        with:
          name: build-${{ matrix.debian }}
          path: packages/*.zip

  # GLPK and Highway are linked statically, from their sources.
  sources:
    runs-on: ubuntu-latest
    steps:
      - run: |
          mkdir -p sources/glpk sources/highway
          curl -fsSL "https://ftp.gnu.org/gnu/glpk/glpk-$GLPK.tar.gz" | tar -xz --strip-components=1 -C sources/glpk
          curl -fsSL "https://github.com/google/highway/archive/refs/tags/$HIGHWAY.tar.gz" |
            tar -xz --strip-components=1 -C sources/highway
      - uses: actions/upload-artifact@v4
        with:
          name: sources
          path: sources

  windows:
    needs: sources
    strategy:
      fail-fast: false
      matrix:
        include:
          - {qgis: qgis-ltr, qt: 5}
          - {qgis: qgis, qt: 6}
    runs-on: windows-2022
    env:
      OSGEO: C:/OSGeo4W
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: sources
          path: sources
      - uses: ilammy/msvc-dev-cmd@v1
      - name: Install QGIS from OSGeo4W
        shell: pwsh
        run: |
          Invoke-WebRequest https://download.osgeo.org/osgeo4w/v2/osgeo4w-setup.exe -OutFile setup.exe
          $packages = '${{ matrix.qgis }},${{ matrix.qgis }}-devel,qt${{ matrix.qt }}-devel,qt${{ matrix.qt }}-tools,gdal-devel,geos-devel,proj-devel'
          Start-Process ./setup.exe -Wait -ArgumentList '--advanced', '--autoaccept', '--quiet-mode', '--only-site',
            '--site', 'https://download.osgeo.org/osgeo4w/v2/', '--root', $env:OSGEO, '--packages', $packages
      - name: Install the other libraries
        shell: pwsh
        run: |
          vcpkg install --triplet x64-windows-static-md eigen3 boost-math nanoflann random123 gtest
          choco install --no-progress pandoc
      - name: Build, test and package
        shell: bash
        run: |
          qgis=$OSGEO/apps/${{ matrix.qgis }} qt=$OSGEO/apps/Qt${{ matrix.qt }}
          libraries=$(cygpath -m "$VCPKG_INSTALLATION_ROOT")/installed/x64-windows-static-md
          PATH="$(cygpath "$qgis")/bin:$(cygpath "$qt")/bin:$(cygpath "$OSGEO")/bin:$PATH"
          cmake -S . -B build -G Ninja -DCMAKE_C_COMPILER=cl -DCMAKE_CXX_COMPILER=cl \
            "-DORESTAT_SOURCES=$(cygpath -m "$PWD")/sources" "-DCMAKE_PREFIX_PATH=$qgis;$qt;$OSGEO;$libraries"
          cmake --build build --target all orestat_tests
          QGIS_PREFIX_PATH=$qgis PROJ_DATA=$OSGEO/share/proj ctest --test-dir build --output-on-failure
          cpack --config build/CPackConfig.cmake -G ZIP -B packages
      - uses: actions/upload-artifact@v4
        with:
          name: build-windows-${{ matrix.qgis }}
          path: packages/*.zip

  # QGIS's own macOS application ships no headers, so this build fits conda-forge's QGIS.
  macos:
    needs: sources
    runs-on: macos-14
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: sources
          path: sources
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: qgis
          create-args: >-
            -c conda-forge qgis cmake ninja cxx-compiler eigen libboost-headers nanoflann random123 gtest gmock pandoc
      - run: |
          cmake -S . -B build -G Ninja "-DORESTAT_SOURCES=$PWD/sources" "-DCMAKE_PREFIX_PATH=$CONDA_PREFIX"
          cmake --build build --target all orestat_tests
          ctest --test-dir build --output-on-failure
          cpack --config build/CPackConfig.cmake -G ZIP -B packages
      - uses: actions/upload-artifact@v4
        with:
          name: build-macos
          path: packages/*.zip

  join:
    needs: [linux, windows, macos]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: build-*
          path: builds
          merge-multiple: true
      - run: >-
          scripts/join-packages joined builds/*.zip
          --url "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v4
        with:
          name: orestat
          path: joined
