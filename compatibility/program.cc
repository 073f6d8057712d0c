// Uses everything in the public headers, as another project may. It is compiled, and never run.

#include <type_traits>

#include "client/cpp/client.h"
#include "client/cpp/job_client.h"
#include "core/model/naming.h"
#include "core/model/outline.h"
#include "core/model/places.h"
#include "core/model/resumption.h"
#include "core/model/validate.h"
#include "core/network/network.h"
#include "core/osm/load_network.h"
#include "core/solve.h"
#include "server/in_process_server.h"

namespace arctour {

using Nodes = std::vector<Node>;
using Numbers = std::vector<double>;
using Answer = absl::StatusOr<Solution>;

template <typename Type>
void Is(std::type_identity_t<const Type&>) {}

static_assert(std::is_same_v<Node, std::uint32_t> && kNoNode == UINT32_MAX);
static_assert(kDefaultTimeLimit == Seconds(10));

// Members are given by their place, as a caller may give them.
Problem AProblem() {
  Problem problem{3,      Nodes(), Nodes(), Numbers(), Nodes(), Stops{Nodes(), true},
                  Node(), Node(),  true,    {"a"},     1,       Coordinates{{0.5}, {0.5}, true}};
  problem = {.node_count = 3,
             .tails = {0},
             .heads = {1},
             .costs = {0.5},
             .initial_tour = {0},
             .stops = Stops{.nodes = {0}, .all = false},
             .start = std::nullopt,
             .end = std::nullopt,
             .open = false,
             .labels = {"a"},
             .label_offset = 0,
             .coordinates = {.x = {0.5}, .y = {0.5}, .geographic = false}};
  return problem;
}

Problem PlacesWithRules(const std::shared_ptr<const Network>& network) {
  using enum Metric;
  Is<std::vector<Metric>>({kAuto, kGreatCircle, kEuclidean, kTsplibEuc, kTsplibCeil, kTsplibMan,
                           kTsplibMax, kTsplibAtt, kTsplibGeo});
  Is<Place>({"a", 0.5, 0.5, 0.5, 0.5, 0.5, "node", 0.5, Kerb::kLeft});
  Is<Rule>({0, 0.5, 0.5, 0.5, Nodes(), 0.5});
  Problem problem = AProblem();
  problem.places = {{.name = "a",
                     .latitude = 0.5,
                     .longitude = 0.5,
                     .x = 0.5,
                     .y = 0.5,
                     .z = 0.5,
                     .node = "node",
                     .radius = 0.5,
                     .kerb = Kerb::kEither}};
  problem.metric = MetricOf(problem);
  problem.attributes = {.nodes = {0}, .columns = {{.name = "a", .values = {"b"}}}};
  problem.network_name = "town";
  problem.network = network;
  problem.u_turn_cost = 0.5;
  problem.kerb = Kerb::kRight;
  problem.any_start = problem.clock_times = true;
  problem.rules = {
      {.node = 0, .earliest = 0.5, .latest = 0.5, .service = 0.5, .after = {1}, .skip_cost = 0.5}};
  problem.durations = Numbers();
  return problem;
}

Options SomeOptions() {
  Options options{Seconds(1), 1, Seconds(1), 0.5, 0.5, 1, 1, Algorithm::kAuto};
  options = {.time_limit = std::nullopt,
             .iteration_limit = UINT64_MAX,
             .stall_limit = std::nullopt,
             .target_cost = 0.5,
             .target_gap = 0.5,
             .seed = UINT64_MAX,
             .threads = 1,
             .algorithm = Algorithm::kTsSag};
  for (const Algorithm each : {Algorithm::kTsCi, Algorithm::kTs3Opt}) options.algorithm = each;
  options.until_settled = true;
  return options;
}

void Read(const Progress& progress) {
  Is<std::optional<double>>(progress.cost);
  Is<double>(progress.lower_bound);
  Is<Seconds>(progress.elapsed);
  Is<std::uint64_t>(progress.iterations);
}

void Read(const Solution& solution) {
  using enum StopReason;
  Is<std::vector<Status>>({solution.status, Status::kOptimal, Status::kFeasible,
                           Status::kInfeasible, Status::kNoTourFound});
  Is<std::vector<StopReason>>({solution.stop_reason, kNone, kProven, kTimeLimit, kDeadline,
                               kIterationLimit, kStalled, kTargetCost, kTargetGap, kNoMove,
                               kCancelled, kShutdown, kSettled});
  Is<std::vector<Nodes>>({solution.tour, solution.path, solution.obstacle->nodes});
  Is<Numbers>(solution.leg_costs);
  Is<Numbers>({solution.cost, solution.lower_bound});
  Is<Seconds>(solution.elapsed);
  Is<std::uint64_t>(solution.iterations);
  Is<std::optional<Obstacle>>(solution.obstacle);
  Is<std::string>(solution.obstacle->message);

  Is<bool>(solution.with_rules);
  Is<std::vector<Numbers>>({solution.arrivals, solution.waits});
  Is<Nodes>(solution.skipped);
  const Trip trip = solution.trip.value();
  const Trip::Waypoint& waypoint = trip.waypoints.front();
  const Trip::Leg& leg = trip.legs.front();
  Is<Numbers>({solution.finish, trip.duration, trip.distance, leg.duration, leg.distance,
               waypoint.longitude, waypoint.latitude, waypoint.distance});
  Is<std::uint32_t>(leg.last_point);
  Is<Coordinates>(trip.line);
  Is<std::string>(trip.attribution + waypoint.street);
}

void UseANetwork() {
  using Opened = absl::StatusOr<std::shared_ptr<const Network>>;
  PrepareOptions how = {.profile = TravelMode::kCar, .shortest = true};
  for (const TravelMode each : {TravelMode::kBicycle, TravelMode::kFoot}) how.profile = each;
  how.coordinates = "file";
  how.on_progress = [](std::string_view, double) {};
  how.on_note = [](const std::string&) {};
  Is<std::vector<Opened>>({PrepareNetwork("file"), PrepareNetwork("file", how), LoadNetwork("file"),
                           LoadNetwork("file", how)});
  const std::shared_ptr<const Network> network = *Network::Open("file");
  Is<absl::Status>(network->Save("file"));
  const NetworkFacts& facts = network->facts();
  Is<std::string>(facts.profile + facts.cost_unit + facts.attribution + facts.checksum);
  Is<std::vector<std::uint64_t>>({facts.node_count, facts.arc_count, facts.bytes});
  const Bounds box = facts.bounds.value();
  Is<Numbers>({box.west, box.south, box.east, box.north});
  const StreetMap map = *network->StreetsWithin(box, 1);
  const StreetLine& street = map.streets.front();
  Is<std::vector<bool>>({facts.left_hand_traffic, map.thinned, street.one_way});
  Is<std::vector<std::string_view>>({street.street_class, street.name});
  Is<Coordinates>(street.line);
  const InProcessServer server(1, {{"town", network}});
}

void UseTheCore(const Problem& problem, const Options& options) {
  const Observer observer = {.on_improvement = [](Solution) {},
                             .on_progress = [](const Progress&) {}};
  Is<Answer>(Solve(problem, options));
  Is<Answer>(Solve(problem, options, std::stop_token(), observer));
  Is<absl::Status>(Validate(problem));
  Is<absl::Status>(Validate(options));
  Is<bool>(IsOpen(problem) && IsOnNetwork(problem) && HasCoordinates(problem));
  Is<std::uint32_t>(NodeCount(problem));
  Is<Coordinates>(CoordinatesOf(problem));
  Is<std::vector<std::string>>(LabelsOf(problem));
  Is<std::optional<Seconds>>(EffectiveTimeLimit(options));
  Is<std::string>(NameOf(problem, 0) + NamesOf(problem, problem.tails));
  Is<Problem>(OutlineOf(problem));

  Resumption resumption(options, Nodes());
  Is<Options>(resumption.options());
  Is<Nodes>(resumption.initial_tour());
  Is<Progress>(resumption.Note(Progress()));
  Is<Solution>(resumption.Complete(resumption.best()));
  Is<bool>(resumption.Offer(resumption.GiveUp(StopReason::kNone)) && resumption.has_tour());
  resumption.NextRun();
}

void UseTheClient(const Problem& problem, const Options& options, grpc::ClientContext& context) {
  const ClientOptions how = {.token = "",
                             .tls = true,
                             .tls_ca_file = "",
                             .tls_cert_file = "",
                             .tls_key_file = "",
                             .tls_server_name = "",
                             .retry_for = Seconds(1),
                             .deadline = Seconds(1),
                             .traceparent = ""};
  const SolveEvents events = {.on_accepted = [](const std::string&) {},
                              .on_queued = [](std::uint32_t) {},
                              .on_progress = [](const Progress&) {},
                              .on_improvement = [](const Solution&) {},
                              .on_retry = [](const absl::Status&) {}};
  Is<absl::StatusOr<Client>>(Client::Connect("target"));
  Is<absl::StatusOr<Client>>(Client::Connect("target", how));
  const InProcessServer one, several(2);
  const Client client(one.channel()), other(client.channel(), how);
  Is<Answer>(client.Solve(problem, options));
  Is<Answer>(client.Solve(problem, options, std::stop_token(), events));
  Is<absl::Status>(client.CheckHealth());
  client.LeaveIfDraining(client.channel(), client.CheckHealth(Seconds(1)));
  client.AddMetadata(context);
  const NetworkSummary network = client.ListNetworks()->front();
  Is<absl::StatusOr<std::vector<NetworkSummary>>>(client.ListNetworks(Seconds(1)));
  Is<std::string>(network.name + network.profile + network.cost_unit + network.attribution);
  Is<std::vector<std::uint64_t>>({network.node_count, network.arc_count, network.bytes});
  Is<std::optional<std::array<double, 4>>>(network.bounds);
  Is<std::chrono::system_clock::time_point>(network.loaded);

  using State = JobSummary::State;
  const JobClient jobs(client), patient(client, Seconds(1));
  const JobSummary job = *jobs.Submit(problem, options);
  Is<absl::StatusOr<JobSummary>>(jobs.Submit(problem, options, "key"));
  Is<std::vector<State>>({job.state, State::kQueued, State::kRunning, State::kDone,
                          State::kCancelled, State::kFailed});
  Is<std::string_view>(StateName(job.state));
  Is<std::chrono::system_clock::time_point>(job.created);
  Is<std::vector<std::uint64_t>>({job.durable, job.node_count, job.arc_count, job.attempts});
  Is<std::string>(job.id + job.error);
  Is<Options>(job.options);
  Is<Progress>(job.progress);
  Is<JobSummary>(jobs.Get(job.id)->summary);
  Is<std::optional<Solution>>(jobs.Get(job.id)->solution);
  Is<std::vector<Progress>>(jobs.Get(job.id)->history);
  Is<Problem>(jobs.Get(job.id, true)->outline);
  Is<absl::StatusOr<JobDetails>>(jobs.Get(job.id));
  Is<absl::StatusOr<JobPage>>(jobs.List(jobs.List()->next_page_token, 1, State::kDone));
  Is<std::vector<JobSummary>>(jobs.List()->jobs);
  Is<Answer>(jobs.Watch(job.id));
  Is<Answer>(jobs.Watch(job.id, events, std::stop_token()));
  Is<absl::StatusOr<JobSummary>>(jobs.Cancel(job.id));
  Is<absl::Status>(jobs.Delete(job.id));
}

}  // namespace arctour
