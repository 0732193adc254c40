# Builds, tests and packages OreStat for Linux and Windows, and releases the builds as one zip.
name: Packages

on:
  push:
    tags: ["v*"]
  # A library fits one patch release of QGIS, and those come monthly.
  schedule:
    - cron: "0 3 1 * *"
  workflow_dispatch:

permissions:
  contents: read

env:
  GLPK: "5.0"
  HIGHWAY: "1.2.0"
  # This release of vcpkg fixes the versions of Eigen, Boost, nanoflann, Random123 and GoogleTest.
  VCPKG: "2025.06.13"
  OSGEO4W: https://download.osgeo.org/osgeo4w/v2

jobs:
  # The monthly run builds the latest release again, for the versions of QGIS that came since.
  plan:
    runs-on: ubuntu-latest
    outputs:
      ref: ${{ steps.plan.outputs.ref }}
      release: ${{ steps.plan.outputs.release }}
      windows: ${{ steps.plan.outputs.windows }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - id: plan
        run: |
          release=
          if [ "$GITHUB_REF_TYPE" = tag ]; then release=$GITHUB_REF_NAME; fi
          if [ "$GITHUB_EVENT_NAME" = schedule ]; then
            release=$(git describe --tags --abbrev=0 --match 'v*' || true)
          fi
          {
            echo "release=$release"
            echo "ref=${release:-$GITHUB_SHA}"
            echo "windows=$(scripts/list-osgeo4w-builds "$OSGEO4W" || echo '[]')"
          } >>"$GITHUB_OUTPUT"

  linux:
    needs: plan
    strategy:
      fail-fast: false
      matrix:
        debian: [bookworm, trixie]
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.plan.outputs.ref }}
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
    needs: [plan, sources]
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.windows) }}
    runs-on: windows-2022
    env:
      OSGEO: C:/OSGeo4W
      LIBRARIES: C:/libraries
      PACKAGE: ${{ matrix.package }}
      QT: ${{ matrix.qt }}
      SITE: ${{ matrix.site }}
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.plan.outputs.ref }}
      - uses: actions/download-artifact@v4
        with:
          name: sources
          path: sources
      - uses: ilammy/msvc-dev-cmd@v1
      - name: Install QGIS from OSGeo4W
        shell: pwsh
        # Qt's Sql module names the Oracle driver among its files, so CMake needs that too.
        run: |
          Invoke-WebRequest "$env:OSGEO4W/osgeo4w-setup.exe" -OutFile setup.exe
          $packages = $env:PACKAGE, "$env:PACKAGE-devel", "qt$env:QT-devel", "qt$env:QT-tools", "qt$env:QT-oci",
            'gdal-devel', 'geos-devel', 'proj-devel'
          Start-Process ./setup.exe -Wait -ArgumentList '--advanced', '--autoaccept', '--quiet-mode', '--only-site',
            '--site', $env:SITE, '--root', $env:OSGEO, '--packages', ($packages -join ',')
      - name: Install the other libraries
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          git clone --depth 1 --branch $env:VCPKG https://github.com/microsoft/vcpkg $env:LIBRARIES
          $env:VCPKG_ROOT = $env:LIBRARIES
          & "$env:LIBRARIES/bootstrap-vcpkg.bat" -disableMetrics
          & "$env:LIBRARIES/vcpkg.exe" install --triplet x64-windows-static-md eigen3 boost-math boost-polygon `
            nanoflann random123 gtest
          choco install --no-progress pandoc
      - name: Build, test and package
        shell: bash
        run: |
          qgis=$OSGEO/apps/$PACKAGE qt=$OSGEO/apps/Qt$QT
          PATH="$(cygpath "$qgis")/bin:$(cygpath "$qt")/bin:$PATH:$(cygpath "$OSGEO")/bin"
          cmake -S . -B build -G Ninja -DCMAKE_C_COMPILER=cl -DCMAKE_CXX_COMPILER=cl \
            "-DORESTAT_SOURCES=$(cygpath -m "$PWD")/sources" \
            "-DCMAKE_PREFIX_PATH=$qgis;$qt;$OSGEO;$LIBRARIES/installed/x64-windows-static-md"
          cmake --build build --target all orestat_tests
          PATH="$(cygpath "$OSGEO")/bin:$PATH" QGIS_PREFIX_PATH=$qgis PROJ_DATA=$OSGEO/share/proj \
            "$(command -v ctest)" --test-dir build --output-on-failure
          cpack --config build/CPackConfig.cmake -G ZIP -B packages
      - name: Install the zip, and estimate a resource through QGIS
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $env:QGIS_CUSTOM_CONFIG_PATH = "$PWD/profile"
          Expand-Archive (Get-Item packages/*.zip) profile/profiles/default/python/plugins
          $process = "$env:OSGEO/bin/qgis_process-$env:PACKAGE.bat"
          & $process plugins enable orestat
          & $process run orestat:importsamples "--INPUT=$PWD/plugin/data/walker_lake.csv" "--OUTPUT=$PWD/walker.gpkg"
          & $process run orestat:estimateresource "--INPUT=$PWD/walker.gpkg" --FIELD=V --GRADE_UNIT=2 --CUTOFFS=300 `
            --CELL_SIZE=10 '--EXTENT="0,260,0,300"' --THICKNESS=1 --DENSITY=1 `
            "--OUTPUT=$PWD/walker.tif" "--OUTPUT_TABLE=$PWD/walker.csv"
          # Of Walker Lake's 780 true blocks of 100 t, 313 are above that cutoff.
          $tonnes = [double](Import-Csv walker.csv)[0].tonnes
          if ([math]::Abs($tonnes / 31300 - 1) -gt 0.1) { throw "The resource is $tonnes t." }
      - uses: actions/upload-artifact@v4
        with:
          name: build-windows-${{ matrix.version }}
          path: packages/*.zip

  # It joins the builds that passed, so that one failure does not hold back the others.
  release:
    needs: [plan, linux, windows]
    if: ${{ !cancelled() && needs.plan.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      RELEASE: ${{ needs.plan.outputs.release }}
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ needs.plan.outputs.ref }}
      - uses: actions/download-artifact@v4
        with:
          pattern: build-*
          path: builds
          merge-multiple: true
      - run: >-
          scripts/join-packages joined builds/*.zip
          --url "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/$RELEASE"
      - uses: actions/upload-artifact@v4
        with:
          name: orestat
          path: joined
      - if: env.RELEASE != ''
        run: |
          gh release view "$RELEASE" >/dev/null 2>&1 || gh release create "$RELEASE" --verify-tag --title "$RELEASE" --notes ""
          gh release upload "$RELEASE" joined/* --clobber
