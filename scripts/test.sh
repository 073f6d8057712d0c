# The steps of `./run test`. To add one, write step_NAME and put NAME in STEPS. A step runs in a
# subshell at the project's root, with build/bin and build/venv/bin on the PATH.

STEPS=(
  format
  shellcheck
  buf
  ruff
  mypy
  go_vet
  eslint
  dashboard
  compile
  ctest
  pytest
  tidy
  asan
  tsan
)

step_format() { sources '*.cc' '*.h' | xargs -0 clang-format --dry-run --Werror; }

step_shellcheck() { sources run '*/run' '*.sh' 'deploy/debian/p*' | xargs -0 shellcheck --shell=bash; }

step_buf() {
  local release
  buf lint proto
  buf format --diff --exit-code proto
  for release in compatibility/releases/*/; do
    buf breaking proto --against "$release/api.binpb"
  done
}

step_ruff() {
  ruff check
  ruff format --diff --quiet
}

step_mypy() {
  install_python_client
  sources '*.py' ':!*_test.py' ':!*conftest.py' | xargs -0 mypy
}

step_go_vet() {
  cd client/go || return
  "$(go env GOROOT)/bin/gofmt" -d main.go
  go generate
  go vet
}

step_eslint() {
  cd client/node || return
  npm ci --silent
  npm run --silent generate
  npm run --silent lint
}

step_dashboard() {
  cd server/dashboard || return
  npm ci --silent
  npm run --silent lint
}

step_compile() { compile test build; }

step_ctest() {
  compile test build
  run_ctest build
}

# Runs every *_test.py of the project.
step_pytest() {
  compile test build --target programs
  install_python_client
  pytest
}

step_tidy() {
  compile test build
  python3 scripts/tidy.py build
}

# The system's Abseil is built without sanitizers, so its headers must not mark memory or add fields
# (NDEBUG_SANITIZER in the preset). With GCC they do not compile under the checks for null either.
step_asan() {
  compile asan build/asan
  ASAN_OPTIONS=allow_user_poisoning=0 run_ctest build/asan
}

step_tsan() {
  compile tsan build/tsan --target threads_tests
  # GCC 12's ThreadSanitizer cannot map its shadow memory where addresses are widely randomised.
  if setarch --addr-no-randomize true 2>/dev/null; then
    ctest() { setarch --addr-no-randomize ctest "$@"; }
  fi
  run_ctest build/tsan --label-regex threads
}

# sources PATHSPEC... prints the project's files that match, each ended by a NUL.
sources() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

# compile PRESET FOLDER [BUILD OPTION...]
compile() {
  cmake --preset "$1" --log-level=WARNING >/dev/null
  cmake --build "${@:2}"
}

# run_ctest FOLDER [CTEST OPTION...]
run_ctest() {
  ctest --test-dir "$@" --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --output-on-failure \
    --no-tests=error --progress
}

# run_steps [STEP...] runs each step, even after one has failed, and then tells how each went.
run_steps() {
  local steps=("$@") step started status report=() failed=0
  (($#)) || steps=("${STEPS[@]}")
  for step in "${steps[@]}"; do
    if ! declare -F "step_$step" >/dev/null; then
      echo "There is no step \"$step\". The steps are: ${STEPS[*]}" >&2
      exit 2
    fi
  done

  install_packages scripts/packages-*.txt
  install_tools
  export PATH=$PWD/build/bin:$PATH

  for step in "${steps[@]}"; do
    echo "== $step"
    started=$SECONDS
    # Under `if` or `||`, the shell would ignore all failures of a step but its last command's.
    set +e
    (set -e; "step_$step")
    status=$?
    set -e
    if ((status == 0)); then status=ok; else status=FAILED failed=$((failed + 1)); fi
    report+=("$(printf '%-12s %-6s %5d s' "$step" "$status" $((SECONDS - started)))")
    echo "== ${report[-1]}"
  done
  printf '%s\n' "" "${report[@]}"
  echo "steps: $((${#steps[@]} - failed)) passed, $failed failed"
  ((failed == 0))
}
