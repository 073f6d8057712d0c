# The compiler and the libraries for a system without apt. See docs/install.md.
name: arctour
channels:
  - conda-forge
  - nodefaults
dependencies:
  - binutils
  - c-compiler
  - cadical
  - cli11
  - cmake
  - cxx-compiler
  - expat
  - gmock
  - gtest
  - libabseil
  - libboost-devel
  - libgrpc
  - libpq
  - libprotobuf
  - libsqlite
  - libutf8proc
  - libzip
  - nanoflann
  - ninja
  - nlohmann_json
  - openssl
  - pkg-config
  - prometheus-cpp
  - rapidcheck
  - spdlog
  - xxhash
  - zlib
