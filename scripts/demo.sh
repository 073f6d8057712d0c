# `./run demo`: a server, and a solve streamed from it. Sourced by ./run.

demo() {
  local address=127.0.0.1:50051 server
  build/bin/arctour-server --listen "$address" 2>build/demo-server.log &
  server=$!
  # shellcheck disable=SC2064  # The local variable is gone by the time of the trap.
  trap "kill $server" EXIT
  sleep 1
  build/bin/arctour solve examples/town.gr --server "$address" --time-limit 5
}
