#include "server/networks/network_files.h"

#include <sys/stat.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "core/osm/load_network.h"
#include "server/config/machine.h"

namespace arctour {
namespace {

// Of the file behind any links, since Kubernetes replaces a file by changing a link.
std::string StampOf(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) != 0) return "absent";
  return absl::StrCat(file.st_ino, " ", file.st_size, " ", file.st_ctim.tv_sec, " ",
                      file.st_ctim.tv_nsec);
}

// The same network, which holds its part of `budget` for as long as anybody holds it.
absl::StatusOr<std::shared_ptr<const Network>> Within(MemoryBudget& budget,
                                                      std::shared_ptr<const Network> network) {
  const Bytes bytes = network->facts().bytes;
  Reservation memory(budget);
  if (const absl::Status room = memory.Resize(bytes); !room.ok()) {
    return absl::Status(
        room.code(),
        absl::StrCat("its ", bytes,
                     " bytes do not fit beside what the server holds (--memory-budget)"));
  }
  const auto both = std::make_shared<std::pair<Reservation, std::shared_ptr<const Network>>>(
      std::move(memory), std::move(network));
  return std::shared_ptr<const Network>(both, both->second.get());
}

}  // namespace

NetworkFiles::NetworkFiles(const Settings& settings, const Log& log, Metrics& metrics,
                           MemoryBudget& budget, Networks& networks)
    : log_(log), metrics_(metrics), budget_(budget), networks_(networks) {
  for (const auto& [name, path] : settings.networks) files_.push_back({name, path});
}

absl::Status NetworkFiles::Load() {
  for (File& file : files_) {
    if (!file.stamp.empty()) continue;
    if (const absl::Status status = Read(file); !status.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("--network ", file.name, ": ", status.message()));
    }
  }
  return absl::OkStatus();
}

void NetworkFiles::Reload() {
  for (File& file : files_) {
    const bool changed = StampOf(file.path) != file.stamp;
    // Unavailable is a want of memory that may pass.
    if (!changed && !absl::IsUnavailable(file.outcome)) continue;
    file.outcome = Read(file);
    if (file.outcome.ok()) {
      metrics_.network_swaps.Increment();
    } else if (changed) {
      metrics_.network_failures.Increment();
      log_.Warning("keeping the old network",
                   {{"network", file.name}, {"error", std::string(file.outcome.message())}});
    }
  }
  const auto is_stale = [](const File& file) { return !file.outcome.ok(); };
  metrics_.stale_networks.Set(static_cast<double>(std::ranges::count_if(files_, is_stale)));
}

absl::Status NetworkFiles::Read(File& file) {
  const Instant start = Now();
  file.stamp = StampOf(file.path);
  PrepareOptions options;
  options.on_note = [&](const std::string& note) {
    log_.Info("preparing a network", {{"network", file.name}, {"note", note}});
  };
  absl::StatusOr<std::shared_ptr<const Network>> network;
  try {
    network = LoadNetwork(file.path, options);
  } catch (const std::bad_alloc&) {
    network = absl::ResourceExhaustedError(file.path + ": there is no memory for it");
  }
  ReturnFreedMemory();
  if (!network.ok()) return absl::InvalidArgumentError(network.status().message());
  // The start of an arc list is an arc list too.
  if (StampOf(file.path) != file.stamp) {
    return absl::InvalidArgumentError(file.path + ": the file changed while it was read");
  }
  network = Within(budget_, *std::move(network));
  if (!network.ok()) return network.status();
  networks_.Put(file.name, *network);

  Bytes total = 0;
  for (const auto& entry : networks_.All()) total += entry.second.network->facts().bytes;
  budget_.set_lasting(total);
  metrics_.network_bytes.Set(static_cast<double>(total));
  const NetworkFacts& facts = (*network)->facts();
  log_.Info("loaded a network", {{"network", file.name},
                                 {"file", file.path},
                                 {"checksum", facts.checksum},
                                 {"bytes", facts.bytes},
                                 {"seconds", Seconds(Now() - start).count()}});
  return absl::OkStatus();
}

}  // namespace arctour
