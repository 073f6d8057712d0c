# `./run demo`: a server with the example map, and a route through the example addresses. Sourced by ./run.

demo() {
  local log=build/demo-server.log server listening
  : >"$log"
  build/bin/arctour-server --listen 127.0.0.1:0 --http-listen 127.0.0.1:0 \
    --admin-listen off --store sqlite:build/demo-jobs.db --network town=examples/town.osm \
    --log-format json --drain-delay 0 2>>"$log" &
  server=$!
  # shellcheck disable=SC2064  # The local variable is gone by the time of the trap.
  trap "kill $server 2>/dev/null && wait $server" EXIT
  until listening=$(grep '"listening"' "$log"); do
    if ! kill -0 "$server" 2>/dev/null; then
      cat "$log" >&2
      exit 1
    fi
    sleep 0.05
  done

  local dashboard
  dashboard=http://$(field http "$listening")/
  local solve=(build/bin/arctour solve examples/addresses.csv --network town
    --output build/town.svg --until-settled --progress --server "$(field grpc "$listening")")
  printf '\n%s\n' "A server is running, and logs to $log." \
    "Its dashboard is at $dashboard" "\$ ${solve[*]}"
  "${solve[@]}"
  printf '\n%s\n' "The route is drawn in build/town.svg."
  if [[ -t 0 && -t 1 ]]; then
    dashboard+=#$(field job_id "$(grep -m 1 '"job started"' "$log")")
    read -rp "Open $dashboard to see it on the map. Enter stops the server. " || true
  else
    echo "The server stops here. At a terminal it would stay; so does build/bin/arctour-server."
  fi
}

# field NAME LINE prints a text field of a JSON log line.
field() { sed -nE "s/.*\"$1\":\"([^\"]*)\".*/\1/p" <<<"$2"; }
